/* apm: the argument principle method. Replaces contours with the roots inside them. */
#include "stream/filter.h"

#include <stdlib.h>

static bool process(struct job *job, void *context);

static struct command command;
static struct filter filter = {
    .command = &command, .fallback = KIND_CIRCLE, .process = process, .shows_progress = true};
static const char *derivative_free;

static const struct flag flags[] = {
    {"--derivative-free", NULL, "never evaluate the derivative", &derivative_free},
    STATS_FLAG(filter),
    THREADS_FLAG(filter),
    {0}};

static struct command command = {
    .name = "apm",
    .operand_synopsis = "[FUNCTION] [NAME=VALUE...]",
    .summary = "Replaces contours with roots, and confirms by a count that the region holds no others.",
    .example = "printf 're,im,radius\\n0,0,4\\n' | apm 'sin(z)' | polish",
    .flags = flags};

struct plan {
    struct shape *contours, region;
    struct row *contour_rows;
    size_t count;
    const struct thing *region_thing;
};

static bool read_thing(struct job *job, const struct thing *t, struct plan *plan, struct search *search)
{
    switch (t->kind) {
    case KIND_POLE:
        return job_declare_pole(job, t->row, search);
    case KIND_BRANCH:
        return job_adopt_branch(job, t->row);
    case KIND_REGION:
        plan->region_thing = t;
        return job_shape(job, *t, &plan->region) &&
               (plan->region.kind != SHAPE_GUIDED || !isnan(search->function->far) ||
                job_refuse(job, t->row, "this function has no guided region"));
    case KIND_CIRCLE:
    case KIND_ELLIPSE:
    case KIND_BOX:
        plan->contour_rows[plan->count] = t->row;
        return job_shape(job, *t, &plan->contours[plan->count++]);
    default:
        return true;
    }
}

/* The smooth contours find most roots cheaply. The count round the region then finds the rest. */
static void solve(struct search *search, const struct plan *plan)
{
    const struct shape *regions = plan->region_thing ? &plan->region : plan->contours;
    size_t count = plan->region_thing ? 1 : plan->count;
    for (size_t i = 0; i < plan->count; i++)
        if (plan->contours[i].kind == SHAPE_ELLIPSE)
            search_contour(search, &plan->contours[i], regions->kind == SHAPE_GUIDED);
    for (size_t i = 0; i < count; i++)
        search_region(search, &regions[i]);
    search_keep(search, regions, count);
}

/* A root takes its carried cells from the region's row, or else from the first contour that holds it. */
static struct row model_for(const struct plan *plan, double complex z)
{
    for (size_t i = 0; i < plan->count && !plan->region_thing; i++)
        if (shape_holds(&plan->contours[i], z, 0))
            return plan->contour_rows[i];
    return plan->region_thing ? plan->region_thing->row : plan->contour_rows[0];
}

static void write_answer(struct job *job, const struct plan *plan, const struct search *search)
{
    double total = 0, gaps = (double)search->gap_count;
    for (const struct thing *t = job->things; t < job->things + job->rows; t++)
        gaps += t->kind == KIND_UNRESOLVED;
    for (size_t i = 0; i < search->root_count; i++)
        total += search->roots[i].order;
    for (const struct thing *t = job->things; t < job->things + job->rows; t++) {
        if (t->kind == KIND_REGION) {
            set_number(&job->writer, COL_ORDER, total);
            set_number(&job->writer, COL_ERROR, gaps > 0 ? gaps : NAN);
        }
        if (t->kind == KIND_REGION || t->kind == KIND_POLE || t->kind == KIND_BRANCH ||
            t->kind == KIND_UNRESOLVED)
            job_copy(job, *t);
    }
    for (const struct root *r = search->roots; r < search->roots + search->root_count; r++) {
        set_root(&job->writer, r, search->function->has_branch);
        write_row(&job->writer, model_for(plan, r->z));
    }
    job_write_gaps(job, search->gaps, search->gap_count, model_for(plan, NAN));
    job->tally.contours += plan->count;
    job->tally.evaluations += search->evaluations;
    job->tally.roots += search->root_count;
}

static bool process(struct job *job, void *context)
{
    (void)context;
    if (!job_open_function(job))
        return false;
    const struct function *function = job->problem.function;
    struct search search = {.function = function, .derivative_free = derivative_free || !function->has_slope};
    struct plan plan = {.contours = malloc(job->rows * sizeof *plan.contours),
                        .contour_rows = malloc(job->rows * sizeof *plan.contour_rows)};
    bool sound = (plan.contours && plan.contour_rows) || complain_of_memory(&job->complaint);
    for (size_t i = 0; i < job->rows && sound; i++)
        sound = read_thing(job, &job->things[i], &plan, &search);
    if (sound && !plan.region_thing && !plan.count)
        sound = job_refuse(job, job->things[0].row, "this case has neither a region nor a contour");
    if (sound) {
        solve(&search, &plan);
        sound = !search.out_of_memory || complain_of_memory(&job->complaint);
    }
    if (sound)
        write_answer(job, &plan, &search);
    search_free(&search);
    free(plan.contours);
    free(plan.contour_rows);
    return sound;
}

int main(int argc, char **argv)
{
    command_parse(&command, argc, argv);
    command_load_plugin(&command);
    return output_close(filter_run(&filter));
}
