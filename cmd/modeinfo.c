/* modeinfo: names each mode and adds its physical quantities. */
#include "filter/filter.h"
#include "optics/quantities.h"

#include <fnmatch.h>
#include <stdio.h>
#include <stdlib.h>

static bool process(struct job *job, void *context);

static bool chosen[NAMED_COLUMNS];
static unsigned asked;

static bool add_columns(struct header *header, const char *function, struct complaint *complaint)
{
    (void)function;
    for (enum column_id id = COL_LABEL; id <= COL_Q_FACTOR; id++)
        if (chosen[id] && !header_ensure(header, id, id, complaint))
            return false;
    return true;
}

static struct command command;
static struct filter filter = {.command = &command,
                               .fallback = KIND_ROOT,
                               .add_columns = add_columns,
                               .process = process,
                               .needs_materials = true};
static const char *columns, *labels, *families;

static const struct flag flags[] = {
    {"--columns", "LIST", "add only these columns, and spend nothing on the others", &columns},
    {"--label", "LIST", "keep only modes with these labels, such as HE1_1,'TE0_*'", &labels},
    {"--family", "LIST", "keep only modes of these families: TE, TM, HE, EH, TEM", &families},
    THREADS_FLAG(filter),
    {0}};

static struct command command = {
    .name = "modeinfo",
    .summary = "Adds each mode's label, loss, group index, dispersion, core fraction, area, cutoff and Q.",
    .example =
        "singularities a=4.1um wavelength=1550nm n_c=1.4504 n_b=1.4447 | contours | apm | polish | modeinfo",
    .flags = flags};

#define MAX_PATTERN 64

/* Copies the next item of a list, and moves past it. False after the last. */
static bool next_item(const char **list, char item[MAX_PATTERN])
{
    if (!*list)
        return false;
    size_t length = strcspn(*list, ",");
    snprintf(item, MAX_PATTERN, "%.*s", (int)length, *list);
    *list = (*list)[length] ? *list + length + 1 : NULL;
    return true;
}

static bool listed(const char *list, const char *name)
{
    char pattern[MAX_PATTERN];
    bool found = !list;
    while (!found && next_item(&list, pattern))
        found = !fnmatch(pattern, name, 0);
    return found;
}

/* A misspelt label would otherwise just select nothing. */
static void check_list(const char *flag, const char *list, bool whole_label)
{
    char item[MAX_PATTERN];
    while (next_item(&list, item)) {
        bool family = false, wild = strpbrk(item, "*?[") != NULL;
        for (int f = TE; f < MODE_FAMILIES; f++)
            family |= whole_label ? !strncmp(item, family_names[f], 2) : !strcmp(item, family_names[f]);
        if (!wild && strcmp(item, "TEM") != 0 &&
            !(family && (!whole_label || !fnmatch("??[0-9]*_[1-9]*", item, 0))))
            quit(EXIT_USAGE, "%s: '%s' is not %s", flag, item,
                 whole_label ? "a label like HE1_1 or TM0_2" : "TE, TM, HE, EH or TEM");
    }
}

static void choose_columns(const char *list)
{
    static const unsigned needs[NAMED_COLUMNS] = {
        [COL_LABEL] = ASK_RANK,          [COL_FAMILY] = ASK_FAMILY,     [COL_RADIAL] = ASK_RANK,
        [COL_LOSS] = ASK_LOSS,           [COL_GROUP_INDEX] = ASK_GROUP, [COL_DISPERSION] = ASK_DISPERSION,
        [COL_CORE_FRACTION] = ASK_POWER, [COL_AREA] = ASK_POWER,        [COL_CUTOFF] = ASK_CUTOFF};
    char item[MAX_PATTERN];
    for (enum column_id id = COL_LABEL; id <= COL_Q_FACTOR; id++)
        chosen[id] = !list;
    while (next_item(&list, item)) {
        int named = column_named(item);
        struct suggestion nearest = {(int)strlen(item) / 2 + 8, ""};
        for (enum column_id id = COL_LABEL; id <= COL_Q_FACTOR; id++)
            suggestion_consider(&nearest, column_names[id], item);
        if (named < COL_LABEL || named > COL_Q_FACTOR)
            quit(EXIT_USAGE, "--columns: modeinfo adds no column '%s'%s", item, nearest.text);
        chosen[named] = true;
    }
    asked = (labels ? ASK_RANK : 0) | (families ? ASK_FAMILY : 0);
    for (enum column_id id = COL_LABEL; id <= COL_Q_FACTOR; id++)
        asked |= chosen[id] ? needs[id] : 0;
}

static void write_quantities(struct writer *w, struct row row, const struct quantities *q)
{
    const double numbers[] = {q->name.radial ? (double)q->name.radial : NAN,
                              q->loss,
                              q->group_index,
                              q->dispersion,
                              q->core_fraction,
                              q->area,
                              q->cutoff_v,
                              q->q_factor};
    if (chosen[COL_LABEL])
        set_text(w, COL_LABEL, q->label);
    if (chosen[COL_FAMILY])
        set_text(w, COL_FAMILY, family_names[q->name.family]);
    for (enum column_id id = COL_RADIAL; id <= COL_Q_FACTOR; id++)
        if (chosen[id])
            set_number(w, id, numbers[id - COL_RADIAL]);
    write_row(w, row);
}

static bool describe(struct job *job, struct row row, struct describer *describer)
{
    struct root root;
    struct quantities q;
    if (!job_root(job, row, &root))
        return false;
    if (!describe_name(describer, &root, job_guided_place(job, row), &q))
        return complain_of_memory(&job->complaint);
    bool wanted = listed(labels, q.label) && listed(families, family_names[q.name.family]);
    if (wanted)
        describe_numbers(describer, &root, &q);
    for (int i = 0; i < q.warnings; i++)
        if (!job_warn(job, q.warning[i]))
            return false;
    if (wanted)
        write_quantities(&job->writer, row, &q);
    return true;
}

static bool process(struct job *job, void *context)
{
    (void)context;
    bool stack = job->binding.family.relation != NULL, sound = true;
    struct describer describer;
    if (stack && !job_open_function(job))
        return false;
    double lowest = INFINITY, re;
    for (const struct thing *t = job->things; t < job->things + job->rows; t++)
        if (t->kind == KIND_ROOT && parse_real(cell_of(job, t->row, COL_RE), &re))
            lowest = smaller(re, lowest);
    if (stack)
        describer_init(&describer, job->problem.function, &job->problem.glass, job->problem.micrometres,
                       asked, lowest);
    for (const struct thing *t = job->things; t < job->things + job->rows && sound; t++) {
        if (t->kind == KIND_ROOT && stack)
            sound = describe(job, t->row, &describer);
        else if (t->kind != KIND_ROOT || !(labels || families))
            job_copy(job, *t);
    }
    if (stack)
        describer_free(&describer);
    return sound;
}

int main(int argc, char **argv)
{
    command_parse(&command, argc, argv);
    choose_columns(columns);
    check_list("--label", labels, true);
    check_list("--family", families, false);
    return output_close(filter_run(&filter));
}
