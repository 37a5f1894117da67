/* modeinfo: names each mode and adds its physical quantities. */
#include "pipeline/filter/filter.h"
#include "pipeline/filter/label_filter.h"
#include "pipeline/filter/mode_columns.h"

#include <stdio.h>

static bool chosen[NAMED_COLUMNS]; /* the columns to add */
static struct label_filter labels = {"--label", LIST_OF_LABELS, .lock = PTHREAD_MUTEX_INITIALIZER},
                           lp_labels = {"--lp", LIST_OF_LP_LABELS, .lock = PTHREAD_MUTEX_INITIALIZER},
                           families = {"--family", LIST_OF_FAMILIES, .lock = PTHREAD_MUTEX_INITIALIZER};
static unsigned asked; /* the ASK_ bits that those columns and filters need */

static bool process(struct job *job);

static bool add_columns(struct header *header, const char *function, struct complaint *complaint)
{
    if (!add_symmetry_column(header, function, complaint))
        return false;
    for (const struct mode_column *c = mode_columns; c < mode_columns + MODE_COLUMNS; c++)
        if (chosen[c->id] && !header_ensure(header, c->id, c->id, complaint))
            return false;
    return !chosen[COL_CORE_FRACTIONS] || !is_of_circles(function) ||
           header_ensure(header, COL_CORE_FRACTIONS, COL_CORE_FRACTIONS, complaint);
}

static struct filter filter = {.fallback = KIND_ROOT,
                               .add_columns = add_columns,
                               .process = process,
                               .needs_materials = true,
                               .shows_progress = true};
static const char *columns;

static const struct flag flags[] = {
    {"--columns", "LIST", "add only these columns, and spend nothing on the others", &columns},
    {"--label", "LIST", "keep only modes with these labels, such as HE11,'TE0_*'", &labels.list},
    {"--lp", "LIST", "keep only modes with these scalar labels, such as LP01,LP11", &lp_labels.list},
    {"--family", "LIST", "keep only modes of these families: TE, TM, HE, EH, TEM", &families.list},
    THREADS_FLAG(filter),
    {0}};

static struct command command = {
    .name = "modeinfo",
    .summary = "Adds each mode's labels, loss, group index, dispersion, area, diameter, cutoff, Q and more.",
    .example =
        "singularities a=4.1um wavelength=1550nm n_c=1.4504 n_b=1.4447 | contours | apm | polish | modeinfo",
    .flags = flags};

static void choose_columns(const char *list)
{
    char item[MAX_ITEM];
    for (const struct mode_column *c = mode_columns; c < mode_columns + MODE_COLUMNS && !list; c++)
        chosen[c->id] = c->id != COL_CUTOFF_WAVELENGTH;
    chosen[COL_CORE_FRACTIONS] = !list;
    while (list_next(&list, item)) {
        if (column_named(item) == COL_SYMMETRY || column_named(item) == COL_CORE_FRACTIONS) {
            chosen[column_named(item)] = true;
            continue;
        }
        struct suggestion nearest = {(int)strlen(item) / 2 + 8, ""};
        const struct mode_column *c = mode_columns;
        for (; c < mode_columns + MODE_COLUMNS && (int)c->id != column_named(item); c++)
            suggestion_consider(&nearest, column_names[c->id], item);
        if (c == mode_columns + MODE_COLUMNS)
            quit(EXIT_USAGE, "--columns: modeinfo adds no column '%s'%s", item,
                 strncmp(item, "neff", 4) ? nearest.text : "; polish writes neff_re and neff_im");
        chosen[c->id] = true;
    }
    asked = (labels.list || lp_labels.list ? ASK_RANK : 0) | (families.list ? ASK_FAMILY : 0) |
            (chosen[COL_CORE_FRACTIONS] ? ASK_POWER : 0);
    for (const struct mode_column *c = mode_columns; c < mode_columns + MODE_COLUMNS; c++)
        asked |= chosen[c->id] ? c->needs : 0;
}

static void write_quantities(struct job *job, struct row row, const struct root *root,
                             const struct quantities *q)
{
    struct writer *w = &job->writer;
    set_symmetry(w, job->problem.function, root);
    if (chosen[COL_CORE_FRACTIONS] && guide_of(job->problem.function)->geometry->of_circles)
        set_core_fractions(w, q, &job->cell);
    for (const struct mode_column *c = mode_columns; c < mode_columns + MODE_COLUMNS; c++)
        if (chosen[c->id] && !is_users_own(w->layout, c->id))
            set_mode_column(w, c, q);
    write_row(w, row);
}

/* Names one root, and if the filters keep it, writes its row with the quantities added. */
static bool describe(struct job *job, struct row row, struct describer *describer)
{
    struct root root;
    struct quantities q;
    if (!job_mode_root(job, row, &root))
        return false;
    if (!describe_name(describer, &root, job_guided_place(job, row), &q))
        return complain_of_memory(&job->complaint);
    bool wanted = label_filter_passes(&labels, q.label);
    wanted &= label_filter_passes(&lp_labels, q.lp_label);
    wanted &= label_filter_passes(&families, family_names[q.name.family]);
    if (wanted)
        describe_numbers(describer, &root, &q);
    for (int i = 0; i < q.warnings; i++)
        if (!job_warn(job, q.warning[i]))
            return false;
    if (wanted)
        write_quantities(job, row, &root, &q);
    return true;
}

/* The describer's tuner: the job's case at another wavenumber, for the cutoff wavelength. */
static const struct function *at_wavenumber(void *context, double k)
{
    struct job *job = context;
    return variant_at_wavenumber(&job->variant, &job->binding, job->parsed[0].row, k);
}

static bool warn_of_own_columns(struct job *job)
{
    for (const struct mode_column *c = mode_columns; c < mode_columns + MODE_COLUMNS; c++) {
        const struct layout *layout = &job->binding.layout;
        char text[NOTE_BYTES];
        if (!chosen[c->id] || !is_users_own(layout, c->id) ||
            job->binding.operands[layout->at[c->id]].role != NO_ROLE)
            continue;
        snprintf(text, sizeof text, "the stream has a column %s of its own, which is left as it is",
                 column_names[c->id]);
        if (!job_warn(job, text))
            return false;
    }
    return true;
}

static bool process(struct job *job)
{
    bool guide = job->binding.family.relation != NULL, sound = true;
    struct describer describer;
    if (guide && !(job_open_function(job) && warn_of_own_columns(job)))
        return false;
    if (guide)
        describer_init(&describer, job->problem.function, &job->problem.made_of, job->problem.micrometres,
                       asked, job_lowest_root(job));
    describer.request.tuner = (struct tuner){at_wavenumber, job};
    for (const struct parsed_row *r = job->parsed; r < job->parsed + job->row_count && sound; r++) {
        if (r->kind == KIND_ROOT && guide)
            sound = describe(job, r->row, &describer);
        else if (r->kind != KIND_ROOT || !(labels.list || lp_labels.list || families.list))
            job_copy(job, *r);
    }
    if (guide)
        describer_free(&describer);
    return sound;
}

int main(int argc, char **argv)
{
    command_parse(&command, argc, argv);
    choose_columns(columns);
    struct label_filter *filters[] = {&labels, &lp_labels, &families};
    for (size_t i = 0; i < COUNT(filters); i++)
        label_filter_open(filters[i]);
    int status = filter_run(&command, &filter);
    for (size_t i = 0; i < COUNT(filters); i++)
        label_filter_close(filters[i]);
    return output_close(status);
}
