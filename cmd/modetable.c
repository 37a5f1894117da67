/* modetable: shows the roots of a stream as a table for reading. */
#include "pipeline/filter/notes.h"
#include "pipeline/filter/text_table.h"

#include <stdio.h>
#include <string.h>

static const char *digits, *added;

static const struct flag flags[] = {{"--add", "LIST", "show these columns as well as the usual ones", &added},
                                    {"--digits", "N", "round numbers to this many digits, not 7", &digits},
                                    {0}};

static struct command command = {
    .name = "modetable",
    .operand_synopsis = "[COLUMN,...]",
    .summary = "Shows a few columns of each root, rounded and lined up.",
    .example = "singularities k=1 eps_c=12 | contours | apm | polish | modeinfo | modetable label,neff_re",
    .flags = flags,
    .takes_verb = true};

static void choose_named(struct text_table *table, const struct header *header, const char *list)
{
    size_t earlier = table->count;
    for (const char *at = list; at; at = strchr(at, ',') ? strchr(at, ',') + 1 : NULL) {
        char name[100];
        at += strspn(at, " ");
        snprintf(name, sizeof name, "%.*s", (int)strcspn(at, ","), at);
        int column = header_find(header, name);
        if (column < 0)
            quit(EXIT_USAGE, "the stream has no column '%s'%s", name, column_suggest(header, name).text);
        if (table->count == MAX_COLUMNS)
            quit(EXIT_USAGE, "more columns than the limit of %d", MAX_COLUMNS);
        size_t shown = 0;
        while (shown < earlier && table->column[shown] != column)
            shown++;
        if (shown == earlier)
            table->column[table->count++] = column;
    }
}

int main(int argc, char **argv)
{
    static struct store store = {.reader = {.command = &command}};
    static struct text_table table;
    command_parse(&command, argc, argv);
    if (command.function || command.operands)
        quit(EXIT_USAGE, "give the columns as one operand, with commas between");
    table.digits = (int)flag_whole("--digits", digits, 1, 17, 7);
    store_read(&store, NULL);
    if (command.verb && store.count)
        choose_named(&table, store.header, command.verb);
    else
        text_table_choose(&table, &store);
    if (added && store.count)
        choose_named(&table, store.header, added);
    text_table_write(&table, &store);
    notes_close();
    store_free(&store);
    return output_close(store.unresolved ? EXIT_UNRESOLVED : EXIT_DONE);
}
