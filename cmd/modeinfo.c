/* modeinfo: names each mode and adds its physical quantities. */
#include "pipeline/filter/filter.h"
#include "pipeline/filter/flag_values.h"
#include "pipeline/filter/label_filter.h"
#include "pipeline/filter/media_columns.h"
#include "pipeline/filter/mode_columns.h"

#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

#define HIGH_KERR 1e-16 /* m²/W; no clear solid has more */

static bool chosen[NAMED_COLUMNS]; /* the columns to add */
static struct label_filter labels = {"--label", LIST_OF_LABELS, .lock = PTHREAD_MUTEX_INITIALIZER},
                           lp_labels = {"--lp", LIST_OF_LP_LABELS, .lock = PTHREAD_MUTEX_INITIALIZER},
                           families = {"--family", LIST_OF_FAMILIES, .lock = PTHREAD_MUTEX_INITIALIZER};
static unsigned asked; /* the ASK_ bits that those columns and filters need */
static const char *columns, *bend, *kerr;
static struct flag_values radii; /* of --bend */
static char *kerr_cell;          /* --kerr, with spaces in place of its commas */

static bool process(struct job *job);

static bool add_columns(struct header *header, const char *function, struct complaint *complaint)
{
    if (!add_symmetry_column(header, function, complaint))
        return false;
    for (enum column_id id = COL_LABEL; id < NAMED_COLUMNS; id++) {
        bool wanted =
            chosen[id] && id != COL_SYMMETRY && (id != COL_CORE_FRACTIONS || is_of_circles(function));
        if ((id == COL_BETA2 && asked & ASK_FRACTIONS && !fractions_add_columns(header, complaint)) ||
            (wanted && !header_ensure(header, id, id, complaint)))
            return false;
    }
    return true;
}

static struct filter filter = {.fallback = KIND_ROOT,
                               .add_columns = add_columns,
                               .process = process,
                               .needs_materials = true,
                               .shows_progress = true};

static const struct flag flags[] = {
    {"--columns", "LIST", "add only these columns, and spend nothing on the others", &columns},
    {"--bend", "RADII", "add the loss in a bend of each radius, such as 15mm or 5:15mm", &bend},
    {"--kerr", "N2,...", "add the nonlinear coefficient, for this n2 in m^2/W of all media or of each",
     &kerr},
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

static void choose_column(const char *item)
{
    struct suggestion nearest = {(int)strlen(item) / 2 + 8, ""};
    int id = column_named(item);
    bool known = id == COL_SYMMETRY || id == COL_CORE_FRACTIONS || id >= COL_BETA2;
    if (!strcasecmp(item, "fractions") || is_fraction_name(item)) {
        asked |= ASK_FRACTIONS;
        return;
    }
    suggestion_consider(&nearest, "fractions", item);
    for (const struct mode_column *c = mode_columns; c < mode_columns + MODE_COLUMNS; c++) {
        known |= (int)c->id == id;
        suggestion_consider(&nearest, column_names[c->id], item);
    }
    if (!known)
        quit(EXIT_USAGE, "--columns: modeinfo adds no column '%s'%s", item,
             strncmp(item, "neff", 4) ? nearest.text : "; polish writes neff_re and neff_im");
    if (id >= COL_KERR_N2 && !(id >= COL_BEND_RADIUS ? bend : kerr))
        quit(EXIT_USAGE, "--columns: %s needs %s", item,
             id >= COL_BEND_RADIUS ? "--bend RADIUS" : "--kerr N2");
    chosen[id] = true;
}

static void choose_columns(const char *list)
{
    char item[MAX_ITEM];
    for (const struct mode_column *c = mode_columns; c < mode_columns + MODE_COLUMNS && !list; c++)
        chosen[c->id] = c->id < COL_CUTOFF_WAVELENGTH;
    chosen[COL_CORE_FRACTIONS] = !list;
    chosen[COL_BEND_RADIUS] = chosen[COL_BEND_LOSS] = bend != NULL;
    chosen[COL_KERR_N2] = chosen[COL_GAMMA] = kerr != NULL;
    while (list_next(&list, item))
        choose_column(item);
    asked |= (labels.list || lp_labels.list ? ASK_RANK : 0) | (families.list ? ASK_FAMILY : 0) |
             (chosen[COL_CORE_FRACTIONS] ? ASK_POWER : 0);
    for (const struct mode_column *c = mode_columns; c < mode_columns + MODE_COLUMNS; c++)
        asked |= chosen[c->id] ? c->needs : 0;
}

static void read_settings(void)
{
    struct complaint complaint;
    double n2[MOST_MEDIA];
    radii = flag_values_read("--bend", bend, true);
    for (size_t i = 0; i < radii.count && bend; i++)
        if (!radii.has_unit || !(radii.value[i] > 0))
            quit(EXIT_USAGE, "--bend %.60s: a radius must be positive and have a unit, as in 15mm", bend);
    if (!kerr)
        return;
    if (!kerr_read(span_of(kerr), NULL, n2, &complaint))
        quit(EXIT_USAGE, "--kerr %.60s: %s", kerr, complaint.text);
    if (n2[0] > HIGH_KERR)
        hint("--kerr is in m^2/W; a value in cm^2/W must be divided by 10000");
    kerr_cell = strdup(kerr);
    require_memory(kerr_cell);
    for (char *comma; (comma = strchr(kerr_cell, ','));)
        *comma = ' ';
}

/* A column that the user has asked for by name or by a flag is always ours. */
static bool is_left_alone(const struct layout *layout, enum column_id id)
{
    return id < COL_BETA2 && is_users_own(layout, id);
}

static void write_quantities(struct job *job, struct row row, const struct root *root,
                             const struct quantities *q)
{
    struct writer *w = &job->writer;
    set_symmetry(w, job->problem.function, root);
    if (chosen[COL_CORE_FRACTIONS] && guide_of(job->problem.function)->geometry->of_circles)
        set_core_fractions(w, q, &job->cell);
    if (q->fractions)
        set_fractions(job, &job->problem, q);
    if (kerr)
        set_text(w, COL_KERR_N2, kerr_cell);
    for (const struct mode_column *c = mode_columns; c < mode_columns + MODE_COLUMNS; c++)
        if (chosen[c->id] && !is_left_alone(w->layout, c->id))
            set_mode_column(w, c, q);
    write_row(w, row);
}

/* Names one root, and if the filters keep it, writes its row with the quantities added: one for each bend. */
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
    for (size_t i = 0; i < radii.count && wanted; i++) {
        if (bend) {
            describe_bend(radii.value[i], &q);
            set_number(&job->writer, COL_BEND_RADIUS, radii.value[i]);
        }
        write_quantities(job, row, &root, &q);
    }
    for (int i = 0; i < q.warnings; i++)
        if (!job_warn(job, q.warning[i]))
            return false;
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
        if (!chosen[c->id] || !is_left_alone(layout, c->id) ||
            job->binding.operands[layout->at[c->id]].role != NO_ROLE)
            continue;
        snprintf(text, sizeof text, "the stream has a column %s of its own, which is left as it is",
                 column_names[c->id]);
        if (!job_warn(job, text))
            return false;
    }
    return true;
}

/* Checks what was asked for by name or by a flag against the case, and reads n₂ for its media. */
static bool check_requests(struct job *job, double *n2)
{
    bool resonator = guide_of(job->problem.function)->unknown == WAVENUMBER;
    for (enum column_id id = COL_BETA2; id < NAMED_COLUMNS; id++) {
        char text[NOTE_BYTES];
        bool of_resonance = id == COL_MODE_VOLUME || id == COL_FSR;
        bool suits = of_resonance ? resonator : is_of_beta(job->problem.function);
        if (chosen[id] && job->binding.operands[job->binding.layout.at[id]].role != NO_ROLE)
            return job_refuse_case(job, "bend_radius is the name of a constant; give the constant another");
        if (!chosen[id] || id == COL_KERR_N2 || id == COL_BEND_RADIUS ||
            (suits && (job->problem.micrometres || id == COL_MODE_VOLUME)))
            continue;
        snprintf(text, sizeof text, "%s is empty, because %s", column_names[id],
                 suits          ? "the lengths have no units"
                 : of_resonance ? "only a resonance has one, as from sphere-k, fiber-k or slab-k"
                                : "only a root in beta^2 has one");
        if (!job_warn(job, text))
            return false;
    }
    if (kerr && !kerr_read(span_of(kerr), &job->problem, n2, &job->complaint))
        return complain_at(&job->complaint, "line %ld: --kerr %.60s", job->parsed[0].row.line, kerr);
    return !(asked & ASK_FRACTIONS) || fractions_check(job);
}

static bool process(struct job *job)
{
    bool guide = job->binding.family.relation != NULL, sound = true;
    struct describer describer;
    double n2[MOST_MEDIA];
    if (guide && !(job_open_function(job) && warn_of_own_columns(job) && check_requests(job, n2)))
        return false;
    if (guide)
        describer_init(&describer, job->problem.function, &job->problem.made_of, job->problem.micrometres,
                       asked, job_lowest_root(job));
    describer.request.tuner = (struct tuner){at_wavenumber, job, &job->variant.problem.made_of};
    describer.request.kerr = n2;
    for (const struct parsed_row *r = job->parsed; r < job->parsed + job->row_count && sound; r++) {
        if (r->kind == KIND_ROOT && guide) {
            sound = describe(job, r->row, &describer);
        } else if (r->kind != KIND_ROOT || !(labels.list || lp_labels.list || families.list)) {
            if (bend && guide)
                set_number(&job->writer, COL_BEND_RADIUS, radii.value[0]);
            job_copy(job, *r);
        }
    }
    if (guide)
        describer_free(&describer);
    return sound;
}

int main(int argc, char **argv)
{
    command_parse(&command, argc, argv);
    choose_columns(columns);
    read_settings();
    filter.preview = asked & ASK_FRACTIONS ? fractions_preview : NULL;
    struct label_filter *filters[] = {&labels, &lp_labels, &families};
    for (size_t i = 0; i < COUNT(filters); i++)
        label_filter_open(filters[i]);
    int status = filter_run(&command, &filter);
    for (size_t i = 0; i < COUNT(filters); i++)
        label_filter_close(filters[i]);
    return output_close(status);
}
