/* apm: the argument principle method. Replaces contours with the roots inside them. */
#include "operand/search_operands.h"
#include "pipeline/filter/filter.h"
#include "pipeline/filter/scene.h"
#include "roots/solve.h"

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

/* A root takes its carried cells from the region's row, or else from the first contour that holds it. */
static struct row model_for(const struct scene *scene, double complex z)
{
    for (size_t i = 0; i < scene->contour_count && !scene->region_row; i++)
        if (shape_holds(&scene->contours[i], z, 0))
            return scene->contour_rows[i];
    return scene->region_row ? scene->region_row->row : scene->contour_rows[0];
}

static void write_answer(struct job *job, const struct scene *scene, const struct search *search, bool grown)
{
    double total = 0, gaps = (double)search->gap_count;
    for (const struct parsed_row *t = job->parsed; t < job->parsed + job->rows; t++)
        gaps += t->kind == KIND_UNRESOLVED;
    for (size_t i = 0; i < search->root_count; i++)
        total += search->roots[i].order;
    for (const struct parsed_row *t = job->parsed; t < job->parsed + job->rows; t++) {
        if (t->kind == KIND_REGION && grown) {
            set_shape(&job->writer, KIND_REGION, scene->region.box);
            set_text(&job->writer, COL_DETAIL, "disc");
        }
        if (t->kind == KIND_REGION) {
            set_number(&job->writer, COL_ORDER, total);
            set_number(&job->writer, COL_ERROR, gaps > 0 ? gaps : NAN);
        }
        if (t->kind == KIND_REGION || t->kind == KIND_POLE || t->kind == KIND_BRANCH ||
            t->kind == KIND_UNRESOLVED)
            job_copy(job, *t);
    }
    for (const struct root *r = search->roots; r < search->roots + search->root_count; r++) {
        set_root(&job->writer, r, search->function->domain.cut.exists);
        write_row(&job->writer, model_for(scene, r->z));
    }
    job_write_gaps(job, search->gaps, search->gap_count, model_for(scene, NAN));
    job->tally.contours += scene->contour_count;
    job->tally.evaluations += search->evaluations;
    job->tally.roots += search->root_count;
}

static bool process(struct job *job, void *context)
{
    (void)context;
    struct scene scene;
    struct search search;
    struct selection selection;
    bool sound = scene_open(job, CONTOURS, derivative_free, &scene, &search) &&
                 (selection_of(&job->problem, &job->binding.family, &selection, &job->complaint) ||
                  complain_at(&job->complaint, "line %ld", job->parsed[0].row.line)) &&
                 (scene.region_row || scene.contour_count ||
                  job_refuse(job, job->parsed[0].row, "this case has neither a region nor a contour"));
    if (sound) {
        search_contours(&search, scene.contours, scene.contour_count, scene.region_row ? &scene.region : NULL,
                        &selection);
        sound = !search.out_of_memory || complain_of_memory(&job->complaint);
    }
    if (sound)
        write_answer(job, &scene, &search, selection.near && selection.farthest > 0);
    search_free(&search);
    scene_free(&scene);
    return sound;
}

int main(int argc, char **argv)
{
    command_parse(&command, argc, argv);
    command_load_plugin(&command);
    return output_close(filter_run(&filter));
}
