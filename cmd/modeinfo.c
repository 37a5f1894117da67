/* modeinfo: names each mode and adds its physical quantities. */
#include "filter/filter.h"
#include "optics/quantities.h"

#include <fnmatch.h>
#include <stdio.h>
#include <stdlib.h>

static bool process(struct job *job, void *context);

static bool add_columns(struct header *header, const char *function, struct complaint *complaint)
{
    (void)function;
    return header_ensure(header, COL_LABEL, COL_Q_FACTOR, complaint);
}

static struct command command;
static struct filter filter = {.command = &command,
                               .fallback = KIND_ROOT,
                               .add_columns = add_columns,
                               .process = process,
                               .needs_materials = true};
static const char *labels, *families;

static const struct flag flags[] = {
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

static bool describe(struct job *job, struct row row, struct describer *describer)
{
    struct writer *w = &job->writer;
    struct root root;
    struct quantities q;
    if (!job_root(job, row, &root))
        return false;
    if (!describe_name(describer, &root, &q))
        return complain_of_memory(&job->complaint);
    bool wanted = listed(labels, q.label) && listed(families, family_names[q.name.family]);
    if (wanted)
        describe_numbers(describer, &root, &q);
    for (int i = 0; i < q.warnings; i++)
        if (!job_warn(job, q.warning[i]))
            return false;
    if (!wanted)
        return true;
    set_text(w, COL_LABEL, q.label);
    set_text(w, COL_FAMILY, family_names[q.name.family]);
    set_number(w, COL_RADIAL, q.name.radial ? (double)q.name.radial : NAN);
    set_number(w, COL_LOSS, q.loss);
    set_number(w, COL_GROUP_INDEX, q.group_index);
    set_number(w, COL_DISPERSION, q.dispersion);
    set_number(w, COL_CORE_FRACTION, q.core_fraction);
    set_number(w, COL_AREA, q.area);
    set_number(w, COL_CUTOFF, q.cutoff_v);
    set_number(w, COL_Q_FACTOR, q.q_factor);
    write_row(w, row);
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
                       lowest);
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
    check_list("--label", labels, true);
    check_list("--family", families, false);
    return output_close(filter_run(&filter));
}
