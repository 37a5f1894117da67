#include "pipeline/filter/source_file.h"

#include "base/csv/cell.h"
#include "base/unit.h"
#include "operand/learn.h"
#include "operand/value_formula.h"
#include "pipeline/filter/length_column.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <strings.h>
#include <unistd.h>

static _Noreturn void quit_in_file(const struct source *s, struct complaint *complaint)
{
    if (s->path)
        complain_at(complaint, "%s", strcmp(s->path, "-") ? s->path : "standard input");
    quit_over(complaint);
}

void source_quit(const struct source *s, struct complaint *complaint)
{
    if (s->path && strncmp(complaint->text, "line ", 5) != 0)
        complain_at(complaint, "line %ld", s->table.row.line);
    quit_in_file(s, complaint);
}

/* Whether a file's column of this name holds numbers or text, for the CSV reader. */
static enum column_sense file_sense(const void *context, const char *name)
{
    const struct family *family = context;
    for (const struct parameter *p = family->parameters; p->name; p++)
        if (!strcasecmp(p->name, name))
            return p->quantity == FILE_NAME ? COLUMN_TEXT : COLUMN_NUMBER;
    struct operand operand;
    if (!strcmp(name, "function"))
        return COLUMN_TEXT;
    if (length_column(family, name, &operand, &(const struct unit *){0}) != NO_LENGTH)
        return COLUMN_NUMBER;
    if (family->relation && family_operand(family, name, &operand) &&
        (operand.component || operand.role == CONSTANT || is_sheet(&operand)))
        return is_text(&operand) ? COLUMN_TEXT : COLUMN_NUMBER;
    return family->relation || family_operand(family, name, &operand) ? builtin_sense(name) : COLUMN_OTHER;
}

bool source_file_next(struct source *s)
{
    struct complaint complaint;
    const struct header *header = s->table.header; /* until a row follows it, this may prove to be a title */
    enum reading reading = table_next(&s->table, &complaint);
    if (reading == READ_ONE && s->table.header != header && s->started) {
        complain(&complaint, "line %ld: the joined files differ in their columns", s->table.row.line);
        reading = READ_FAILED;
    }
    if (reading == READ_FAILED)
        quit_in_file(s, &complaint);
    if (reading == READ_ONE && s->table.doubt)
        warn("%s: line %ld: %s", strcmp(s->path, "-") ? s->path : "standard input", s->table.row.line,
             s->table.doubt);
    return reading == READ_ONE;
}

/* The function in the current row of the file, or NULL. */
static const char *function_in_row(struct source *s)
{
    struct span cell = row_cell(s->table.row, header_find(s->table.header, "function"));
    char *text = buffer_room(&s->cells, cell.length + 1);
    require_memory(text);
    cell_read(text, cell);
    return *text ? text : NULL;
}

void source_learn_names(struct source *s, const struct command *command, const struct table *table)
{
    struct complaint complaint;
    for (bool more = true; more;) {
        if (table)
            family_bind(&s->family, table->header, table->columns, s->operands);
        more = table && family_learn_row(&s->family, s->operands, table->columns, table->row);
        for (size_t i = 0; i < command->operands; i++)
            more |= family_learn(&s->family, command->operand[i], command->value[i]);
    }
    if (s->family.relation && !family_check_names(&s->family, &complaint))
        quit_over(&complaint);
}

/*
 * A column that is no operand may be a constant that only a later row uses, so an ordinary file with such a
 * column is read through once for its names. Its faults are reported when it is read again.
 */
static void learn_from_all_rows(struct source *s, const struct command *command)
{
    struct complaint ignored;
    bool unbound = false;
    for (size_t i = 0; i < s->table.columns; i++)
        unbound |= s->operands[i].role == NO_ROLE;
    int fd = unbound && s->family.relation && strcmp(s->path, "-") != 0
                 ? open_ordinary_file(s->path, "", &ignored)
                 : -1;
    if (fd < 0)
        return;
    struct table *table = allocate(1, sizeof *table);
    *table = (struct table){{.fd = fd}, file_sense, &s->family, .least_expected = 1, .needed = ""};
    for (bool open = table_open(table, &ignored) == READ_ONE;
         open && table_next(table, &ignored) == READ_ONE;)
        if (table->columns == s->table.columns &&
            family_learn_row(&s->family, s->operands, table->columns, table->row))
            source_learn_names(s, command, table);
    table_free(table);
    free(table);
    close(fd);
}

void source_file_open(struct source *s, const struct command *command)
{
    struct complaint complaint;
    bool standard = !strcmp(s->path, "-");
    if (standard)
        command_need_input(command);
    s->table.lines.fd = standard ? STDIN_FILENO : open(s->path, O_RDONLY);
    if (s->table.lines.fd < 0)
        quit(EXIT_USAGE, "-i %s: %s", s->path, strerror(errno));
    s->table.sense = file_sense;
    s->table.context = &s->family;
    s->table.least_expected = 1;
    s->table.needed = "an operand of the function";
    enum reading reading = table_open(&s->table, &complaint);
    if (reading == READ_END) {
        quit_if_explained(s->table.lines.fd);
        complain(&complaint, "it is empty");
    }
    if (reading != READ_ONE)
        quit_in_file(s, &complaint);
    s->has_row = source_file_next(s);
    if (s->has_row && !command->function && function_in_row(s)) {
        s->function = strdup(function_in_row(s));
        if (!s->function || !family_open_in_stream(&s->family, s->function, NULL, &complaint))
            source_quit(s, &complaint);
    }
    source_learn_names(s, command, s->has_row ? &s->table : NULL);
    family_bind(&s->family, s->table.header, s->table.columns, s->operands);
    learn_from_all_rows(s, command);
}

void source_file_bind_length(struct source *s, size_t column)
{
    const char *name = s->table.header->name[column];
    struct operand length;
    const struct unit *unit = s->unit[column] = NULL;
    if (s->operands[column].quantity == FREQUENCY && s->operands[column].role == WAVELENGTH)
        s->operands[column].role = NO_ROLE;
    enum length_column found =
        s->operands[column].role == NO_ROLE ? length_column(&s->family, name, &length, &unit) : NO_LENGTH;
    for (size_t i = 0; i < s->sweep_count + s->table.columns && found != NO_LENGTH; i++)
        found = length_is_given_by(&length, source_operand(s, i)) ? NO_LENGTH : found;
    if (found == IN_UNKNOWN_UNIT) {
        struct complaint complaint;
        complain(&complaint, "the unit in '%.60s' is not %s", name, units_of(unit_dimension(&length)));
        quit_in_file(s, &complaint);
    }
    if (found == A_LENGTH) {
        s->operands[column] = length;
        s->unit[column] = unit;
        hint_note_unit(&s->hints, &length, unit ? unit->exponent : NO_UNIT);
    }
}

/*
 * Copies a cell to `text`, and returns the byte after its NUL. A constant with no unit of its own takes the
 * unit in its column's header.
 */
static char *read_cell(const struct source *s, int column, char *text)
{
    char *end = cell_read(text, row_cell(s->table.row, column));
    double complex x;
    const struct unit *unit = s->unit[column];
    if (!unit || !constant_value(span_of(text), &x))
        return end;
    return stpcpy(text + format_complex(text, x), unit->name) + 1;
}

void source_file_add_settings(struct source *s)
{
    struct complaint complaint;
    const char *function = function_in_row(s);
    if (function && strcmp(function, s->family.text) != 0) {
        complain(&complaint, "the function is %.100s here, but one run takes one: %.100s", function,
                 s->family.text);
        source_quit(s, &complaint);
    }
    char *text = buffer_room(&s->cells, s->table.text.length + s->table.columns * (NUMBER_BYTES + MAX_NAME));
    require_memory(text);
    for (int i = 0; i < (int)s->table.columns && s->setting_count + 2 < MAX_COLUMNS; i++)
        if (s->operands[i].role != NO_ROLE && row_cell(s->table.row, i).length) {
            s->settings[s->setting_count++] = (struct setting){&s->operands[i], text, s->table.row.line, i};
            text = read_cell(s, i, text);
        }
}
