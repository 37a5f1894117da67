/* winding: runs the stages from singularities to modeinfo, and at a terminal modetable. */
#include "guide/mode/label_list.h"
#include "operand/family.h"
#include "pipeline/filter/columns.h"
#include "pipeline/filter/stages.h"
#include "pipeline/filter/threads.h"

#include <stdlib.h>
#include <strings.h>
#include <unistd.h>

/* Those of the columns that modetable shows by itself which come from modeinfo. */
#define USUAL_COLUMNS "label,family,loss_db_per_m,resonance_wavelength,q_factor"

static const char *columns, *label, *lp, *family, *bend, *kerr, *input, *threads, *csv, *table, *digits,
    *show;

enum { MODEINFO_FLAGS = 5 }; /* the first so many are passed to modeinfo as they are */

static const struct flag flags[] = {
    {"--label", "LIST", "keep only modes with these labels, such as HE11,'TE0_*'", &label},
    {"--lp", "LIST", "keep only modes with these scalar labels, such as LP01,LP11", &lp},
    {"--family", "LIST", "keep only modes of these families: TE, TM, HE, EH, TEM", &family},
    {"--bend", "RADII", "add the loss in a bend of each radius, such as 15mm or 5:15mm", &bend},
    {"--kerr", "N2,...", "add the nonlinear coefficient, for this n2 in m^2/W of all media or of each",
     &kerr},
    {"--columns", "LIST", "work out only these columns of modeinfo(1), and show them in the table", &columns},
    {"-i", "FILE", "take one case from each row of a CSV file; - is standard input", &input},
    {"-j", "N", "use N threads in each stage; 0 means one for each processor", &threads},
    {"--csv", NULL, "write the stream, even at a terminal", &csv},
    {"--table", NULL, "write the table, even to a pipe or a file", &table},
    {"--digits", "N", "round the table to this many digits, not 7", &digits},
    {"--show", NULL, "print the pipeline, and run nothing", &show},
    {0}};

static struct command command = {
    .name = "winding",
    .operand_synopsis = "[FUNCTION] [NAME=VALUE...]",
    .summary = "Finds and names every mode, by running singularities | contours | apm | polish | modeinfo.\n"
               "The operands are those of singularities(1).",
    .example = "winding a=4.1um na=0.12 material_b=silica wavelength=1550nm",
    .flags = flags};

static struct stages stages;

static void add_flag(const char *name, const char *value)
{
    if (!value)
        return;
    stages_add(&stages, name, NULL);
    stages_add(&stages, value, NULL);
}

static void begin(const char *program)
{
    stages_begin(&stages, program);
    if (command.strict)
        stages_add(&stages, "--strict", NULL);
}

static void add_function(void)
{
    if (command.function[0] == '-')
        stages_add(&stages, "--", NULL);
    stages_add(&stages, command.function, NULL);
}

/* A stage evaluates a plugin only if its own command line names it. */
static void add_solver(const char *program)
{
    begin(program);
    add_flag("-j", threads);
    if (command.function && is_plugin_path(command.function))
        add_function();
}

/* Whether the stream has a column before it reaches modeinfo. */
static bool comes_earlier(const char *name)
{
    bool typed = false;
    for (size_t i = 0; i < command.operands; i++)
        typed |= !strcmp(command.operand[i], name);
    return column_named(name) >= 0 ? column_named(name) < COL_LABEL
                                   : typed || builtin_operand(name, &(struct operand){0});
}

/* Passes the items of --columns that concern modeinfo, or else modetable, which finds the fractions by
 * itself. */
static void add_columns(bool of_modeinfo, bool with_usual)
{
    struct buffer kept = {0};
    char item[MAX_ITEM];
    buffer_add(&kept, USUAL_COLUMNS, with_usual ? strlen(USUAL_COLUMNS) : 0);
    for (const char *list = columns; list_next(&list, item);)
        if (of_modeinfo ? !comes_earlier(item) : strcasecmp(item, "fractions") != 0) {
            buffer_add(&kept, ",", kept.length > 0);
            buffer_add(&kept, item, strlen(item));
        }
    buffer_put(&kept, '\0');
    require_memory(!kept.failed);
    add_flag(of_modeinfo ? "--columns" : "--add", *kept.bytes ? kept.bytes : of_modeinfo ? "label" : NULL);
    free(kept.bytes);
}

int main(int argc, char **argv)
{
    command_parse(&command, argc, argv);
    if (csv && table)
        quit(EXIT_USAGE, "give --csv or --table, not both");
    flag_whole("-j", threads, 0, MAX_THREADS, 1);
    bool tabular = table || (!csv && isatty(STDOUT_FILENO));
    begin("singularities");
    add_flag("-i", input);
    if (command.function)
        add_function();
    for (size_t i = 0; i < command.operands; i++)
        stages_add(&stages, command.operand[i], command.value[i]);
    begin("contours");
    add_solver("apm");
    add_solver("polish");
    begin("modeinfo");
    add_flag("-j", threads);
    for (int i = 0; i < MODEINFO_FLAGS; i++)
        add_flag(flags[i].name, *flags[i].value);
    if (columns)
        add_columns(true, tabular);
    if (tabular) {
        begin("modetable");
        add_flag("--digits", digits);
    }
    if (tabular && columns)
        add_columns(false, false);
    if (!show)
        return stages_run(&stages);
    stages_show(&stages);
    return output_close(EXIT_DONE);
}
