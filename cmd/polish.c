/* polish: takes each root to full precision, gives it an error, and sorts. */
#include "roots/polish/polish.h"
#include "guide/mode/guide.h"
#include "pipeline/filter/filter.h"
#include "pipeline/filter/mode_columns.h"
#include "pipeline/filter/search_input.h"

#include <stdlib.h>

static bool process(struct job *job);
static bool add_columns(struct header *header, const char *function, struct complaint *complaint);

static struct filter filter = {
    .fallback = KIND_ROOT, .add_columns = add_columns, .process = process, .shows_progress = true};
static const char *secant;

static const struct flag flags[] = {
    {"--secant", NULL, "use the secant method, which needs no derivative", &secant},
    STATS_FLAG(filter),
    THREADS_FLAG(filter),
    {0}};

static struct command command = {
    .name = "polish",
    .operand_synopsis = "[FUNCTION] [NAME=VALUE...]",
    .summary = "Refines roots or guesses to full precision, and writes them sorted, each with its error.",
    .example = "singularities | contours | apm | polish",
    .flags = flags};

/* A root with its row, for sorting. */
struct root_with_row {
    struct root root;
    struct row row;
    bool falling; /* sort by falling Re z; qsort has no other way to tell compare() */
};

static bool add_columns(struct header *header, const char *function, struct complaint *complaint)
{
    const struct relation *relation = relation_find(function);
    return add_symmetry_column(header, function, complaint) &&
           (!relation || relation->region != GUIDED_MODES ||
            header_ensure(header, COL_BETA_RE, COL_NEFF_IM, complaint));
}

static int compare(const void *first, const void *second)
{
    const struct root_with_row *a = first, *b = second;
    int order = root_compare(&a->root, &b->root, a->falling);
    return order ? order : (a->row.line > b->row.line) - (a->row.line < b->row.line);
}

/*
 * Whether the roots are the first guided modes with none missing: as many as apm counted, all converged, and
 * no row unresolved.
 */
static bool is_complete(const struct job *job, const struct search_input *input)
{
    double counted, orders = 0;
    if (!is_half_plane(input_region(input)) || cell_of(job, input->region_row, COL_ERROR).length ||
        !parse_real(cell_of(job, input->region_row, COL_ORDER), &counted))
        return false;
    for (size_t i = 0; i < input->root_count; i++)
        orders += isnan(input->roots[i].error) ? NAN : (double)input->roots[i].order;
    for (size_t i = 0; i < job->row_count; i++)
        orders += job->parsed[i].kind == KIND_UNRESOLVED ? NAN : 0;
    return orders == counted;
}

/* Writes the sorted roots, then an unresolved row for each estimate that did not converge. */
static bool write_case(struct job *job, const struct search_input *input)
{
    struct root_with_row *sorted = malloc(job->row_count * sizeof *sorted), *end = sorted;
    if (!sorted)
        return complain_of_memory(&job->complaint);
    for (size_t i = 0; i < input->root_count; i++)
        *end++ =
            (struct root_with_row){input->roots[i], input->root_rows[i], is_of_beta(job->problem.function)};
    bool complete = is_complete(job, input);
    qsort(sorted, input->root_count, sizeof *sorted, compare);
    for (const struct root_with_row *e = sorted; e < end; e++)
        if (!isnan(e->root.error)) {
            set_polished_root(&job->writer, job->problem.function, &e->root, complete ? e - sorted + 1 : 0);
            write_row(&job->writer, e->row);
            job->tally.roots++;
        }
    for (const struct root_with_row *e = sorted; e < end; e++)
        if (isnan(e->root.error)) {
            const char *reason = reason_or_shortfall(job->problem.function,
                                                     "this estimate did not converge to a root of its own");
            job_write_gaps(job, &(struct gap){{e->root.z, e->root.z}, reason}, 1, e->row);
        }
    for (const struct parsed_row *r = job->parsed; r < job->parsed + job->row_count; r++)
        if (r->kind == KIND_UNRESOLVED)
            job_copy(job, *r);
    /* apm leaves its count on the region's row. Without a count, an empty case has not been searched. */
    if (input->has_region && !input->root_count && !cell_of(job, input->region_row, COL_ORDER).length)
        job_write_gaps(job, &(struct gap){input->region.box, "no stage has searched this region"}, 1,
                       input->region_row);
    free(sorted);
    return true;
}

static bool process(struct job *job)
{
    struct search_input input;
    struct search search;
    bool sound = search_input_open(job, ROOTS, secant, &input, &search);
    for (const struct parsed_row *r = job->parsed; r < job->parsed + job->row_count && sound; r++)
        if (is_contour(r->kind) || r->kind == KIND_FIELD)
            sound = job_refuse(job, r->row,
                               "this row is not a root or a guess; contours must go through apm first");
    if (sound) {
        search_polish(&search, input.roots, input.root_count, input_region(&input));
        job->tally.evaluations += search.evaluations;
        sound = search.out_of_memory ? complain_of_memory(&job->complaint) : write_case(job, &input);
    }
    search_free(&search);
    search_input_free(&input);
    return sound;
}

int main(int argc, char **argv)
{
    command_parse(&command, argc, argv);
    command_load_plugin(&command);
    return output_close(filter_run(&command, &filter));
}
