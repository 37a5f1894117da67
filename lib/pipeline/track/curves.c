#include "pipeline/track/curves.h"

#include "base/number.h"
#include "pipeline/filter/notes.h"
#include "pipeline/track/orders.h"
#include "pipeline/track/step.h"

#include <stdlib.h>

static void add_point(struct curves *curves, const struct job *job, const struct series *series, size_t step,
                      size_t row_index, size_t curve)
{
    curves->point = grow(curves->point, &curves->capacity, curves->count + 1, sizeof *curves->point);
    require_memory(curves->point);
    curves->point[curves->count++] = (struct curve_point){curve,
                                                          step,
                                                          series->step[step].index,
                                                          row_index,
                                                          series->step[step].along,
                                                          .row = job->parsed[row_index].row};
}

static int by_row(const void *first, const void *second)
{
    const struct curve_point *a = first, *b = second;
    int order = COMPARE(a->case_index, b->case_index);
    order = order ? order : COMPARE(a->row_index, b->row_index);
    return order ? order : COMPARE(a->curve, b->curve);
}

static int by_curve(const void *first, const void *second)
{
    const struct curve_point *a = first, *b = second;
    int order = COMPARE(a->curve, b->curve);
    order = order ? order : COMPARE(a->step, b->step);
    return order ? order : COMPARE(a->row_index, b->row_index);
}

static void sort_points(struct curves *curves, int (*compare)(const void *, const void *))
{
    if (curves->count)
        qsort(curves->point, curves->count, sizeof *curves->point, compare);
}

/* Numbers the `count` curves in the order in which they first appear in the stream, and sorts the points. */
static void renumber(struct curves *curves, size_t count)
{
    size_t *number = allocate(count, sizeof *number), next = 0;
    sort_points(curves, by_row);
    for (struct curve_point *point = curves->point; point != curves->point + curves->count; point++) {
        number[point->curve] = number[point->curve] ? number[point->curve] : ++next;
        point->curve = number[point->curve] - 1;
    }
    sort_points(curves, by_curve);
    free(number);
}

struct tracker {
    const struct store *store;
    const struct series *series;
    struct job *job;
    struct variant *variants; /* RATE_SAMPLES of them */
    /* Until a frame has been followed, the `curve` of each of its points is an index into that frame. */
    struct curves curves;
    size_t count; /* of curves */
};

/*
 * Adds a root to the frame and to the curves' points. If it is already among the frame's first `known` roots,
 * it only gets a point.
 */
static void add_root(struct tracker *t, struct frame *frame, size_t known, const struct function *function,
                     const struct root *root, size_t step, size_t row_index)
{
    size_t first = 0;
    while (first < known && (frame->tracked[first].root.z != root->z ||
                             frame->tracked[first].root.log_offset != root->log_offset))
        first++;
    size_t end = first + 1;
    if (first == known) {
        first = frame->count;
        require_memory(frame_add(frame, function, root, row_index));
        end = frame->count;
    }
    for (size_t i = first; i < end; i++) {
        add_point(&t->curves, t->job, t->series, step, row_index, i);
        t->curves.point[t->curves.count - 1].root = *root;
    }
}

/* Adds a case's roots to the frame. Returns its function, or NULL if that cannot be opened. */
static const struct function *read_case(struct tracker *t, size_t step, struct frame *frame)
{
    struct job *job = t->job;
    store_visit(t->store, t->series->step[step].index, job);
    bool usable = job_has_function(job);
    if ((usable || job->command->function) && !job_open_function(job))
        store_quit(t->store, &job->complaint);
    const struct function *function = usable ? job->problem.function : NULL;
    size_t known = frame->count;
    for (size_t i = 0; i < job->row_count; i++) {
        struct row row = job->parsed[i].row;
        struct root root = {0};
        if (is_contour(job->parsed[i].kind) || job->parsed[i].kind == KIND_FIELD)
            quit(EXIT_USAGE,
                 "line %ld: this row is not a root; only the output of polish or modeinfo can be followed",
                 row.line);
        if (job->parsed[i].kind != KIND_ROOT)
            continue;
        if (!(function ? job_mode_root(job, row, &root)
                       : job_point(job, row, &root.z) && job_order(job, row, 1, &root.order)))
            store_quit(t->store, &job->complaint);
        /* overlap repeats a root for each mode that it is paired with, and each pair has a curve. */
        add_root(t, frame, job->binding.layout.at[COL_OTHER_LABEL] < 0 ? known : 0, function, &root, step, i);
    }
    if (t->series->of_order && function)
        frame_take_names(frame, known, job);
    return function;
}

static const char *warning_for(enum doubt doubt, bool of_order, bool solvable)
{
    if (doubt == TOO_COARSE)
        return "the step from the case before is too coarse to show how the roots move; their curves were "
               "followed by solving in between";
    if (of_order)
        return "nothing lies between two orders, so roots that have no radial rank are paired by their moves "
               "alone; their curves may be swapped";
    return solvable ? "roots meet, or come too close to tell which is which, since the case before; "
                      "curves may be swapped"
                    : "the step from the case before is too coarse to tell which root is which, so "
                      "curves may be swapped; take finer steps, or name the function";
}

/*
 * Passes the curves on to `frame`, which holds the steps from `first` to before `end`. Then scales each rate
 * to the length of the next step.
 */
static void follow_step(struct tracker *t, size_t first, size_t end, struct frame *before,
                        struct frame *frame, bool solvable)
{
    const struct series_step *last = &t->series->step[first - 1], *now = last + 1;
    struct step_of_sweep step = {t->job, store_first_row(t->store, last->index), t->job->parsed[0].row,
                                 solvable ? t->variants : NULL};
    enum doubt doubt = (t->series->of_order ? orders_follow : step_follow)(&step, before, frame);
    if (doubt && !job_warn(t->job, warning_for(doubt, t->series->of_order, solvable)))
        store_quit(t->store, &t->job->complaint);
    for (size_t i = 0; i < frame->count && end < t->store->count; i++)
        frame->tracked[i].rate *= (t->series->step[end].along - now->along) / (now->along - last->along);
}

/* A stream that has been sorted may hold one case in several pieces. The pieces make one frame. */
struct curves curves_follow(const struct store *store, const struct series *series)
{
    struct tracker t = {store, series, store_job(store),
                        .variants = allocate(RATE_SAMPLES, sizeof *t.variants)};
    struct frame frames[2] = {{0}};
    for (size_t first = 0, end, turn = 0; first < store->count; first = end, turn = 1 - turn) {
        const struct series_step *now = &series->step[first];
        const struct function *function = NULL;
        struct frame *frame = &frames[turn];
        size_t first_point = t.curves.count;
        frame->count = 0;
        for (end = first; end < store->count && series->step[end].series == now->series &&
                          series->step[end].along == now->along;
             end++)
            function = read_case(&t, end, frame);
        if (function)
            frame_take_signatures(frame, function);
        if (first > 0 && now->series == now[-1].series)
            follow_step(&t, first, end, &frames[1 - turn], frame, function);
        for (size_t i = 0; i < frame->count; i++)
            frame->tracked[i].curve =
                frame->tracked[i].curve == NO_CURVE ? t.count++ : frame->tracked[i].curve;
        for (size_t i = first_point; i < t.curves.count; i++)
            t.curves.point[i].curve = frame->tracked[t.curves.point[i].curve].curve;
        store_deliver(t.job);
    }
    renumber(&t.curves, t.count);
    for (int i = 0; i < RATE_SAMPLES; i++)
        variant_free(&t.variants[i]);
    free(frames[0].tracked);
    free(frames[1].tracked);
    free(t.variants);
    store_job_free(t.job);
    return t.curves;
}

struct curves curves_apart(const struct store *store, const struct series *series)
{
    struct job *job = store_job(store);
    struct curves curves = {0};
    for (size_t i = 0; i < store->count; i++) {
        store_visit(store, series->step[i].index, job);
        for (size_t row_index = 0; row_index < job->row_count; row_index++)
            if (job->parsed[row_index].kind == KIND_ROOT)
                add_point(&curves, job, series, i, row_index, curves.count);
    }
    store_job_free(job);
    return curves;
}

bool curves_read(const struct store *store, const struct series *series, struct curves *curves)
{
    struct job *job = store_job(store);
    bool whole = true;
    *curves = (struct curves){0};
    for (size_t i = 0; i < store->count && whole; i++) {
        store_visit(store, series->step[i].index, job);
        int column = job->binding.layout.at[COL_CURVE];
        whole = column >= 0 && job->binding.operands[column].role == NO_ROLE;
        for (size_t row_index = 0; row_index < job->row_count && whole; row_index++) {
            double curve = 0;
            if (job->parsed[row_index].kind != KIND_ROOT)
                continue;
            whole = parse_real(row_cell(job->parsed[row_index].row, column), &curve) && curve >= 1 &&
                    curve < 1e9 && curve == rint(curve);
            add_point(curves, job, series, i, row_index, whole ? (size_t)curve - 1 : 0);
        }
    }
    store_job_free(job);
    sort_points(curves, by_curve);
    for (size_t i = 1; i < curves->count && whole; i++)
        whole = curves->point[i].curve != curves->point[i - 1].curve ||
                curves->point[i].case_index != curves->point[i - 1].case_index;
    if (!whole)
        free(curves->point);
    return whole;
}
