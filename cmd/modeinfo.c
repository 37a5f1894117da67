/* modeinfo: names each mode and adds its physical quantities. */
#include "filter/filter.h"
#include "optics/label_list.h"
#include "optics/quantities.h"

#include <stdio.h>
#include <stdlib.h>

#define NUMBER(member) offsetof(struct quantities, member)

/* In the order in which they are added. Those with no number are written by name. */
static struct column {
    enum column_id id;
    unsigned needs;
    size_t number;
    bool chosen;
} table[] = {{COL_LABEL, ASK_RANK, 0, true},
             {COL_FAMILY, ASK_FAMILY, 0, true},
             {COL_RADIAL, ASK_RANK, 0, true},
             {COL_LOSS, ASK_LOSS, NUMBER(loss), true},
             {COL_GROUP_INDEX, ASK_GROUP, NUMBER(group_index), true},
             {COL_DISPERSION, ASK_DISPERSION, NUMBER(dispersion), true},
             {COL_CORE_FRACTION, ASK_POWER, NUMBER(core_fraction), true},
             {COL_AREA, ASK_POWER, NUMBER(area), true},
             {COL_CUTOFF, ASK_CUTOFF, NUMBER(cutoff_v), true},
             {COL_Q_FACTOR, 0, NUMBER(q_factor), true},
             {COL_LP_LABEL, ASK_RANK, 0, true},
             {COL_V_NUMBER, 0, NUMBER(v_number), true},
             {COL_B, 0, NUMBER(b_normalised), true},
             {COL_MFD, ASK_POWER, NUMBER(diameter), true},
             {COL_PROPAGATION_LENGTH, ASK_LOSS, NUMBER(propagation_length), true},
             {COL_GROUP_DELAY, ASK_GROUP, NUMBER(group_delay), true},
             {COL_RESONANCE_WAVELENGTH, 0, NUMBER(resonance_wavelength), true},
             {COL_CUTOFF_WAVELENGTH, ASK_CUTOFF_WAVELENGTH, NUMBER(cutoff_wavelength), false}};
static unsigned asked;

static bool process(struct job *job, void *context);

static bool add_columns(struct header *header, const char *function, struct complaint *complaint)
{
    (void)function;
    for (const struct column *c = table; c < table + COUNT(table); c++)
        if (c->chosen && !header_ensure(header, c->id, c->id, complaint))
            return false;
    return true;
}

static struct command command;
static struct filter filter = {.command = &command,
                               .fallback = KIND_ROOT,
                               .add_columns = add_columns,
                               .process = process,
                               .needs_materials = true};
static const char *columns, *labels, *lp_labels, *families;

static const struct flag flags[] = {
    {"--columns", "LIST", "add only these columns, and spend nothing on the others", &columns},
    {"--label", "LIST", "keep only modes with these labels, such as HE11,'TE0_*'", &labels},
    {"--lp", "LIST", "keep only modes with these scalar labels, such as LP01,LP11", &lp_labels},
    {"--family", "LIST", "keep only modes of these families: TE, TM, HE, EH, TEM", &families},
    THREADS_FLAG(filter),
    {0}};

static struct command command = {
    .name = "modeinfo",
    .summary = "Adds each mode's labels, loss, group index, dispersion, area, diameter, cutoff, Q and more.",
    .example =
        "singularities a=4.1um wavelength=1550nm n_c=1.4504 n_b=1.4447 | contours | apm | polish | modeinfo",
    .flags = flags};

static const char *respelt(const char *flag, const char *list, enum list_kind kind)
{
    struct buffer text = {0};
    struct complaint complaint;
    if (!list_read(list, kind, &text, &complaint))
        quit(complaint.system ? EXIT_SYSTEM : EXIT_USAGE, "%s: %s", flag, complaint.text);
    return text.bytes;
}

static void choose_columns(const char *list)
{
    char item[MAX_ITEM];
    for (struct column *c = table; c < table + COUNT(table) && list; c++)
        c->chosen = false;
    while (list_next(&list, item)) {
        struct suggestion nearest = {(int)strlen(item) / 2 + 8, ""};
        struct column *c = table;
        for (; c < table + COUNT(table) && (int)c->id != column_named(item); c++)
            suggestion_consider(&nearest, column_names[c->id], item);
        if (c == table + COUNT(table))
            quit(EXIT_USAGE, "--columns: modeinfo adds no column '%s'%s", item,
                 strncmp(item, "neff", 4) ? nearest.text : "; polish writes neff_re and neff_im");
        c->chosen = true;
    }
    asked = (labels || lp_labels ? ASK_RANK : 0) | (families ? ASK_FAMILY : 0);
    for (const struct column *c = table; c < table + COUNT(table); c++)
        asked |= c->chosen ? c->needs : 0;
}

/* A newer column that came with the stream is the user's own, unless it follows an older one of ours. */
static bool is_users_own(const struct layout *layout, enum column_id id)
{
    bool own = id >= FIRST_NEWER_COLUMN && layout->at[id] < (int)layout->header->from_file;
    for (enum column_id older = COL_LABEL; older <= COL_Q_FACTOR && own; older++)
        own = layout->at[older] < 0 || layout->at[older] > layout->at[id];
    return own;
}

static void write_quantities(struct writer *w, struct row row, const struct quantities *q)
{
    for (const struct column *c = table; c < table + COUNT(table); c++) {
        if (!c->chosen || is_users_own(w->layout, c->id))
            continue;
        if (c->number)
            set_number(w, c->id, *(const double *)((const char *)q + c->number));
        else if (c->id == COL_RADIAL)
            set_number(w, c->id, q->name.radial ? (double)q->name.radial : NAN);
        else
            set_text(w, c->id,
                     c->id == COL_LABEL      ? q->label
                     : c->id == COL_LP_LABEL ? q->lp_label
                                             : family_names[q->name.family]);
    }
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
    bool wanted = list_has(labels, q.label) && list_has(lp_labels, q.lp_label) &&
                  list_has(families, family_names[q.name.family]);
    if (wanted)
        describe_numbers(describer, &root, &q);
    for (int i = 0; i < q.warnings; i++)
        if (!job_warn(job, q.warning[i]))
            return false;
    if (wanted)
        write_quantities(&job->writer, row, &q);
    return true;
}

static const struct function *at_wavenumber(void *context, double k)
{
    struct job *job = context;
    job->variant = job->variant ? job->variant : allocate(1, sizeof *job->variant);
    return variant_at_wavenumber(job->variant, &job->binding, job->things[0].row, k)
               ? job->variant->problem.function
               : NULL;
}

static bool warn_of_own_columns(struct job *job)
{
    for (const struct column *c = table; c < table + COUNT(table); c++) {
        const struct layout *layout = &job->binding.layout;
        char text[NOTE_BYTES];
        if (!c->chosen || !is_users_own(layout, c->id) ||
            job->binding.operands[layout->at[c->id]].role != NO_ROLE)
            continue;
        snprintf(text, sizeof text, "the stream has a column %s of its own, which is left as it is",
                 column_names[c->id]);
        if (!job_warn(job, text))
            return false;
    }
    return true;
}

static bool process(struct job *job, void *context)
{
    (void)context;
    bool stack = job->binding.family.relation != NULL, sound = true;
    struct describer describer;
    if (stack && !(job_open_function(job) && warn_of_own_columns(job)))
        return false;
    if (stack)
        describer_init(&describer, job->problem.function, &job->problem.glass, job->problem.micrometres,
                       asked, job_lowest_root(job));
    describer.tuner = (struct tuner){at_wavenumber, job};
    for (const struct thing *t = job->things; t < job->things + job->rows && sound; t++) {
        if (t->kind == KIND_ROOT && stack)
            sound = describe(job, t->row, &describer);
        else if (t->kind != KIND_ROOT || !(labels || lp_labels || families))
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
    labels = respelt("--label", labels, LIST_OF_LABELS);
    lp_labels = respelt("--lp", lp_labels, LIST_OF_LP_LABELS);
    families = respelt("--family", families, LIST_OF_FAMILIES);
    return output_close(filter_run(&filter));
}
