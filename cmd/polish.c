/* polish: takes each root to full precision, gives it an error, and sorts. */
#include "roots/polish/polish.h"
#include "guide/mode/guide.h"
#include "pipeline/filter/filter.h"
#include "pipeline/filter/mode_columns.h"
#include "pipeline/filter/scene.h"

#include <stdlib.h>

static bool process(struct job *job, void *context);
static bool add_columns(struct header *header, const char *function, struct complaint *complaint);

static struct command command;
static struct filter filter = {
    .command = &command, .fallback = KIND_ROOT, .add_columns = add_columns, .process = process};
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

struct estimate {
    struct root root;
    struct row row;
    bool falling; /* the order of sorting, for qsort's sake */
};

static bool add_columns(struct header *header, const char *function, struct complaint *complaint)
{
    const struct relation *relation = relation_find(function);
    return !relation || relation->region != GUIDED_MODES ||
           header_ensure(header, COL_BETA_RE, COL_NEFF_IM, complaint);
}

static int compare(const void *first, const void *second)
{
    const struct estimate *a = first, *b = second;
    int order = root_compare(&a->root, &b->root, a->falling);
    return order ? order : (a->row.line > b->row.line) - (a->row.line < b->row.line);
}

/*
 * Whether these are the first guided modes, with none missing: as many as apm counted, and no doubt of any.
 */
static bool is_complete(const struct job *job, const struct scene *scene)
{
    double counted, orders = 0;
    if (!is_half_plane(scene_region(scene)) || cell_of(job, scene->region_row->row, COL_ERROR).length ||
        !parse_real(cell_of(job, scene->region_row->row, COL_ORDER), &counted))
        return false;
    for (size_t i = 0; i < scene->root_count; i++)
        orders += isnan(scene->roots[i].error) ? NAN : (double)scene->roots[i].order;
    for (size_t i = 0; i < job->rows; i++)
        orders += job->parsed[i].kind == KIND_UNRESOLVED ? NAN : 0;
    return orders == counted;
}

static bool write_case(struct job *job, const struct scene *scene)
{
    struct estimate *sorted = malloc(job->rows * sizeof *sorted), *end = sorted;
    if (!sorted)
        return complain_of_memory(&job->complaint);
    for (size_t i = 0; i < scene->root_count; i++)
        *end++ = (struct estimate){scene->roots[i], scene->root_rows[i], is_of_beta(job->problem.function)};
    bool complete = is_complete(job, scene);
    qsort(sorted, scene->root_count, sizeof *sorted, compare);
    for (const struct estimate *e = sorted; e < end; e++)
        if (!isnan(e->root.error)) {
            set_polished_root(&job->writer, job->problem.function, &e->root, complete ? e - sorted + 1 : 0);
            write_row(&job->writer, e->row);
            job->tally.roots++;
        }
    for (const struct estimate *e = sorted; e < end; e++)
        if (isnan(e->root.error))
            job_write_gaps(
                job,
                &(struct gap){{e->root.z, e->root.z},
                              reason_or_shortfall(job->problem.function,
                                                  "this estimate did not converge to a root of its own")},
                1, e->row);
    for (const struct parsed_row *t = job->parsed; t < job->parsed + job->rows; t++)
        if (t->kind == KIND_UNRESOLVED)
            job_copy(job, *t);
    /* apm leaves its count on the region's row. Without one, no roots is no answer. */
    if (scene->region_row && !scene->root_count && !cell_of(job, scene->region_row->row, COL_ORDER).length)
        job_write_gaps(job, &(struct gap){scene->region.box, "no stage has searched this region"}, 1,
                       scene->region_row->row);
    free(sorted);
    return true;
}

static bool process(struct job *job, void *context)
{
    (void)context;
    struct scene scene;
    struct search search;
    bool sound = scene_open(job, ROOTS, secant, &scene, &search);
    for (const struct parsed_row *t = job->parsed; t < job->parsed + job->rows && sound; t++)
        if (is_contour(t->kind) || t->kind == KIND_FIELD)
            sound = job_refuse(job, t->row,
                               "this row is not a root or a guess; contours must go through apm first");
    if (sound) {
        search_polish(&search, scene.roots, scene.root_count, scene_region(&scene));
        job->tally.evaluations += search.evaluations;
        sound = search.out_of_memory ? complain_of_memory(&job->complaint) : write_case(job, &scene);
    }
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
