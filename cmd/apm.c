/* apm: the argument principle method. Replaces contours with the roots inside them. */
#include "operand/search_operands.h"
#include "pipeline/filter/filter.h"
#include "pipeline/filter/mode_columns.h"
#include "pipeline/filter/search_input.h"
#include "roots/solve.h"

#define MOST_BUDGET 2000000000

static bool process(struct job *job);

static struct filter filter = {
    .fallback = KIND_CIRCLE, .add_columns = add_symmetry_column, .process = process, .shows_progress = true};
static const char *derivative_free, *budget_text;
static size_t budget; /* 0 for the function's own */

static const struct flag flags[] = {
    {"--derivative-free", NULL, "never evaluate the derivative", &derivative_free},
    {"--budget", "N", "stop seeking a case's roots after N evaluations", &budget_text},
    STATS_FLAG(filter),
    THREADS_FLAG(filter),
    {0}};

static struct command command = {
    .name = "apm",
    .operand_synopsis = "[FUNCTION] [NAME=VALUE...]",
    .summary = "Replaces contours with roots, and confirms by a count that the region holds no others.",
    .example = "printf 're,im,radius\\n0,0,4\\n' | apm 'sin(z)' | polish",
    .flags = flags};

/*
 * The row from which a root copies its other cells: the region's, or else the first contour's that holds it.
 */
static struct row model_for(const struct search_input *input, double complex z)
{
    for (size_t i = 0; i < input->contour_count && !input->has_region; i++)
        if (shape_holds(&input->contours[i], z, 0))
            return input->contour_rows[i];
    return input->has_region ? input->region_row : input->contour_rows[0];
}

/*
 * Copies the region, poles, branch points and unresolved rows, and adds the roots and gaps. The region's row
 * gets the count of roots in `order` and of unresolved rows in `error`, so that later stages can tell if rows
 * are lost. `grown` means that the search widened the region.
 */
static void write_answer(struct job *job, const struct search_input *input, const struct search *search,
                         bool grown)
{
    double total = 0, gaps = (double)search->gap_count;
    for (const struct parsed_row *r = job->parsed; r < job->parsed + job->row_count; r++)
        gaps += r->kind == KIND_UNRESOLVED;
    for (size_t i = 0; i < search->root_count; i++)
        total += search->roots[i].order;
    for (const struct parsed_row *r = job->parsed; r < job->parsed + job->row_count; r++) {
        if (r->kind == KIND_REGION && grown) {
            set_shape(&job->writer, KIND_REGION, input->region.box);
            set_text(&job->writer, COL_DETAIL, "disc");
        }
        if (r->kind == KIND_REGION) {
            set_number(&job->writer, COL_ORDER, total);
            set_number(&job->writer, COL_ERROR, gaps > 0 ? gaps : NAN);
        }
        if (r->kind == KIND_REGION || r->kind == KIND_POLE || r->kind == KIND_BRANCH ||
            r->kind == KIND_UNRESOLVED)
            job_copy(job, *r);
    }
    for (const struct root *r = search->roots; r < search->roots + search->root_count; r++) {
        set_root(&job->writer, search->function, r);
        write_row(&job->writer, model_for(input, r->z));
    }
    job_write_gaps(job, search->gaps, search->gap_count, model_for(input, NAN));
    job->tally.contours += input->contour_count;
    job->tally.evaluations += search->evaluations;
    job->tally.roots += search->root_count;
}

static bool process(struct job *job)
{
    struct search_input input;
    struct search search;
    struct selection selection;
    bool sound = search_input_open(job, CONTOURS, derivative_free, &input, &search) &&
                 (selection_of(&job->problem, &job->binding.family, &selection, &job->complaint) ||
                  complain_at(&job->complaint, "line %ld", job->parsed[0].row.line)) &&
                 (input.has_region || input.contour_count ||
                  job_refuse_case(job, "this case has neither a region nor a contour"));
    if (sound) {
        search.budget = budget ? budget : search.budget;
        search_contours(&search, input.contours, input.contour_count, input.has_region ? &input.region : NULL,
                        &selection);
        sound = !search.out_of_memory || complain_of_memory(&job->complaint);
    }
    if (sound)
        write_answer(job, &input, &search, selection.near && selection.farthest > 0);
    search_free(&search);
    search_input_free(&input);
    return sound;
}

int main(int argc, char **argv)
{
    command_parse(&command, argc, argv);
    budget = (size_t)flag_whole("--budget", budget_text, 1, MOST_BUDGET, 0);
    command_load_plugin(&command);
    return output_close(filter_run(&command, &filter));
}
