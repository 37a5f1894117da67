/* polish: takes each root to full precision, gives it an error, and sorts. */
#include "stream/filter.h"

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

struct estimates {
    struct estimate *item;
    struct root *roots;
    size_t count;
    struct shape region;
    const struct thing *region_thing;
};

static bool add_columns(struct header *header, const char *function, struct complaint *complaint)
{
    const struct relation *relation = relation_find(function);
    return !relation || relation->region != GUIDED_MODES ||
           header_ensure(header, COL_BETA_RE, COL_NEFF_IM, complaint);
}

/* Reads all but the roots, which may depend on it. */
static bool read_setting(struct job *job, const struct thing *t, struct estimates *e, struct search *search)
{
    switch (t->kind) {
    case KIND_POLE:
        return search->function->pole_free || job_declare_pole(job, t->row, search);
    case KIND_BRANCH:
        return job_adopt_branch(job, t->row);
    case KIND_REGION:
        e->region_thing = t;
        return job_shape(job, *t, &e->region);
    case KIND_ROOT:
    case KIND_UNRESOLVED:
        return true;
    default:
        return job_refuse(job, t->row,
                          "this row is not a root or a guess; contours must go through apm first");
    }
}

static bool read_case(struct job *job, struct estimates *e, struct search *search)
{
    for (size_t i = 0; i < job->rows; i++)
        if (!read_setting(job, &job->things[i], e, search))
            return false;
    for (const struct thing *t = job->things; t < job->things + job->rows; t++)
        if (t->kind == KIND_ROOT) {
            e->item[e->count].row = t->row;
            if (!job_root(job, t->row, &e->roots[e->count++]))
                return false;
        }
    return true;
}

static int compare(const void *first, const void *second)
{
    const struct estimate *a = first, *b = second;
    int order = root_compare(&a->root, &b->root, a->falling);
    return order ? order : (a->row.line > b->row.line) - (a->row.line < b->row.line);
}

static void write_root(struct job *job, const struct estimate *e)
{
    const struct function *function = job->problem.function;
    set_root(&job->writer, &e->root, function->has_branch);
    if (function->fiber && function->fiber->unknown == BETA_SQUARED) {
        double complex beta = csqrt(e->root.z + CMPLX(0, 0)), index = beta / creal(function->fiber->k);
        set_number(&job->writer, COL_BETA_RE, creal(beta));
        set_number(&job->writer, COL_BETA_IM, cimag(beta));
        set_number(&job->writer, COL_NEFF_RE, creal(index));
        set_number(&job->writer, COL_NEFF_IM, cimag(index));
    }
    write_row(&job->writer, e->row);
    job->tally.roots++;
}

static void write_case(struct job *job, struct estimates *e)
{
    const struct fiber *fiber = job->problem.function->fiber;
    for (size_t i = 0; i < e->count; i++) {
        e->item[i].root = e->roots[i];
        e->item[i].falling = fiber && fiber->unknown == BETA_SQUARED;
    }
    qsort(e->item, e->count, sizeof *e->item, compare);
    for (const struct estimate *i = e->item; i < e->item + e->count; i++)
        if (!isnan(i->root.error))
            write_root(job, i);
    for (const struct estimate *i = e->item; i < e->item + e->count; i++)
        if (isnan(i->root.error))
            job_write_gaps(
                job,
                &(struct gap){{i->root.z, i->root.z}, "this estimate did not converge to a root of its own"},
                1, i->row);
    for (const struct thing *t = job->things; t < job->things + job->rows; t++)
        if (t->kind == KIND_UNRESOLVED)
            job_copy(job, *t);
    /* apm leaves its count on the region's row. Without one, no roots is no answer. */
    if (e->region_thing && !e->count &&
        !row_cell(e->region_thing->row, job->binding.layout.at[COL_ORDER]).length)
        job_write_gaps(job, &(struct gap){e->region.box, "no stage has searched this region"}, 1,
                       e->region_thing->row);
}

static bool process(struct job *job, void *context)
{
    (void)context;
    if (!job_open_function(job))
        return false;
    const struct function *function = job->problem.function;
    struct search search = {.function = function, .derivative_free = secant || !function->has_slope};
    struct estimates e = {.item = malloc(job->rows * sizeof *e.item),
                          .roots = malloc(job->rows * sizeof *e.roots)};
    bool sound = e.item && e.roots ? read_case(job, &e, &search) : complain_of_memory(&job->complaint);
    if (sound) {
        search_polish(&search, e.roots, e.count, e.region_thing ? &e.region : NULL);
        job->tally.evaluations += search.evaluations;
        sound = !search.out_of_memory || complain_of_memory(&job->complaint);
    }
    if (sound)
        write_case(job, &e);
    search_free(&search);
    free(e.item);
    free(e.roots);
    return sound;
}

int main(int argc, char **argv)
{
    command_parse(&command, argc, argv);
    command_load_plugin(&command);
    return output_close(filter_run(&filter));
}
