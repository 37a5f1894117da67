/* modeinfo: names each mode and adds its physical quantities. */
#include "optics/label.h"
#include "optics/power.h"
#include "stream/filter.h"

#include <fnmatch.h>
#include <stdio.h>
#include <stdlib.h>

#define LIGHT_SPEED 299792458.0 /* m/s */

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
    {"--family", "LIST", "keep only modes of these families: TE, TM, HE, EH", &families},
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
        if (!wild && !(family && (!whole_label || !fnmatch("??[0-9]*_[1-9]*", item, 0))))
            quit(EXIT_USAGE, "%s: '%s' is not %s", flag, item,
                 whole_label ? "a label like HE1_1 or TM0_2" : "TE, TM, HE or EH");
    }
}

static void set_propagation(struct job *job, const struct root *root)
{
    const struct problem *p = &job->problem;
    const struct fiber *fiber = p->function->fiber;
    double first, second, k = creal(fiber->k);
    mode_dispersion(fiber, &p->glass, root, &first, &second);
    set_number(&job->writer, COL_GROUP_INDEX, first);
    if (!p->micrometres)
        return;
    set_number(&job->writer, COL_LOSS, 20 / log(10) * 1e6 * cimag(csqrt(root->z + CMPLX(0, 0))));
    /* D = d(n_g/c)/dλ with dk/dλ = −k²/2π; a second per metre and micrometre is 1e12 ps/(nm·km). */
    set_number(&job->writer, COL_DISPERSION, -second * k * k / (2 * PI) / LIGHT_SPEED * 1e12);
}

static bool describe(struct job *job, struct row row, struct census *census, struct mode *mode)
{
    const struct function *function = job->problem.function;
    const struct fiber *fiber = function->fiber;
    struct writer *w = &job->writer;
    struct root root;
    char label[32] = "";
    if (!job_root(job, row, &root))
        return false;
    if (!census->radial && fabs(cimag(root.log_offset)) < PI / 2 && !census_take(census, function))
        return complain_of_memory(&job->complaint);
    bool has_fields =
        root.order <= 1 && mode_open(mode, function, &root); /* a double root has no one field */
    enum mode_family family = has_fields ? mode_family(mode) : NO_FAMILY;
    int radial = family ? census_radial(census, &root) : 0;
    if (radial)
        snprintf(label, sizeof label, "%s%d_%d", family_names[family], abs(fiber->m), radial);
    if (!listed(labels, label) || !listed(families, family_names[family]))
        return true;

    for (enum column_id id = COL_LABEL; id <= COL_Q_FACTOR; id++)
        set_text(w, id, "");
    set_text(w, COL_LABEL, label);
    set_text(w, COL_FAMILY, family_names[family]);
    set_number(w, COL_RADIAL, radial ? (double)radial : NAN);
    set_number(w, COL_CUTOFF, cutoff_v(fiber, family, radial));
    if (has_fields) {
        struct power power = mode_power(mode);
        set_number(w, COL_CORE_FRACTION, power.core_fraction);
        set_number(w, COL_AREA, power.area);
    }
    if (fiber->unknown == BETA_SQUARED)
        set_propagation(job, &root);
    if (fiber->unknown == WAVENUMBER && cimag(root.z) != 0)
        set_number(w, COL_Q_FACTOR, creal(root.z) / (-2 * cimag(root.z)));
    write_row(w, row);
    return true;
}

static bool process(struct job *job, void *context)
{
    (void)context;
    const struct family *family = &job->binding.family;
    bool fiber = family->relation != NULL;
    struct census census = {0};
    struct mode mode;
    bool sound = !fiber || job_open_function(job);
    for (const struct thing *t = job->things; t < job->things + job->rows && sound; t++) {
        if (t->kind == KIND_ROOT && fiber)
            sound = describe(job, t->row, &census, &mode);
        else if (t->kind != KIND_ROOT || !(labels || families))
            job_copy(job, *t);
    }
    census_free(&census);
    return sound;
}

int main(int argc, char **argv)
{
    command_parse(&command, argc, argv);
    check_list("--label", labels, true);
    check_list("--family", families, false);
    return output_close(filter_run(&filter));
}
