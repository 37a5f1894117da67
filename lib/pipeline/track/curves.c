#include "pipeline/track/curves.h"

#include "base/number.h"
#include "pipeline/filter/notes.h"
#include "pipeline/track/orders.h"
#include "pipeline/track/step.h"

#include <stdlib.h>

#define COMPARE(a, b) (((a) > (b)) - ((a) < (b)))

static void add_dot(struct curves *curves, const struct job *job, const struct series *series, size_t step,
                    size_t line, size_t curve)
{
    if (!(curves->dot = grow(curves->dot, &curves->capacity, curves->count + 1, sizeof *curves->dot)))
        quit(EXIT_SYSTEM, "out of memory");
    curves->dot[curves->count++] = (struct dot){
        curve, step, series->step[step].index, line, series->step[step].along, .row = job->parsed[line].row};
}

static int by_row(const void *first, const void *second)
{
    const struct dot *a = first, *b = second;
    int order = COMPARE(a->index, b->index);
    order = order ? order : COMPARE(a->line, b->line);
    return order ? order : COMPARE(a->curve, b->curve);
}

static int by_curve(const void *first, const void *second)
{
    const struct dot *a = first, *b = second;
    int order = COMPARE(a->curve, b->curve);
    order = order ? order : COMPARE(a->step, b->step);
    return order ? order : COMPARE(a->line, b->line);
}

static void sort_dots(struct curves *curves, int (*compare)(const void *, const void *))
{
    if (curves->count)
        qsort(curves->dot, curves->count, sizeof *curves->dot, compare);
}

static void renumber(struct curves *curves, size_t count)
{
    size_t *number = allocate(count, sizeof *number), next = 0;
    sort_dots(curves, by_row);
    for (struct dot *dot = curves->dot; dot != curves->dot + curves->count; dot++) {
        number[dot->curve] = number[dot->curve] ? number[dot->curve] : ++next;
        dot->curve = number[dot->curve] - 1;
    }
    sort_dots(curves, by_curve);
    free(number);
}

struct tracker {
    const struct store *store;
    const struct series *series;
    struct job *job;
    struct variant *variants; /* RATE_SAMPLES of them */
    struct curves curves; /* until a frame has been followed, each of its dots has its mark as its curve */
    size_t count;         /* of curves */
};

/* Gives a root its dots, and its marks unless one of the frame's first `known` is the same root. */
static void add_root(struct tracker *t, struct frame *frame, size_t known, const struct function *function,
                     const struct root *root, size_t step, size_t line)
{
    size_t first = 0;
    while (first < known &&
           (frame->mark[first].root.z != root->z || frame->mark[first].root.log_offset != root->log_offset))
        first++;
    size_t end = first + 1;
    if (first == known) {
        first = frame->count;
        if (!frame_add(frame, function, root, line))
            quit(EXIT_SYSTEM, "out of memory");
        end = frame->count;
    }
    for (size_t mark = first; mark < end; mark++) {
        add_dot(&t->curves, t->job, t->series, step, line, mark);
        t->curves.dot[t->curves.count - 1].root = *root;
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
    for (size_t i = 0; i < job->rows; i++) {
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
        add_root(t, frame, known, function, &root, step, i);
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

/* The frame is of the steps from `first` to before `end`. */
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
        frame->mark[i].rate *= (t->series->step[end].along - now->along) / (now->along - last->along);
}

/* A stream that has been sorted may hold one case in several pieces. They make one frame. */
struct curves curves_follow(const struct store *store, const struct series *series)
{
    struct tracker t = {store, series, store_job(store),
                        .variants = allocate(RATE_SAMPLES, sizeof *t.variants)};
    struct frame frames[2] = {{0}};
    for (size_t first = 0, end, turn = 0; first < store->count; first = end, turn = 1 - turn) {
        const struct series_step *now = &series->step[first];
        const struct function *function = NULL;
        struct frame *frame = &frames[turn];
        size_t first_dot = t.curves.count;
        frame->count = 0;
        for (end = first; end < store->count && series->step[end].series == now->series &&
                          series->step[end].along == now->along;
             end++)
            function = read_case(&t, end, frame);
        if (function)
            frame_take_prints(frame, function);
        if (first > 0 && now->series == now[-1].series)
            follow_step(&t, first, end, &frames[1 - turn], frame, function);
        for (size_t i = 0; i < frame->count; i++)
            frame->mark[i].curve = frame->mark[i].curve == NO_CURVE ? t.count++ : frame->mark[i].curve;
        for (size_t i = first_dot; i < t.curves.count; i++)
            t.curves.dot[i].curve = frame->mark[t.curves.dot[i].curve].curve;
        store_deliver(t.job);
    }
    renumber(&t.curves, t.count);
    for (int i = 0; i < RATE_SAMPLES; i++)
        variant_free(&t.variants[i]);
    free(frames[0].mark);
    free(frames[1].mark);
    free(t.variants);
    store_job_free(t.job);
    return t.curves;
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
        for (size_t line = 0; line < job->rows && whole; line++) {
            double curve = 0;
            if (job->parsed[line].kind != KIND_ROOT)
                continue;
            whole = parse_real(row_cell(job->parsed[line].row, column), &curve) && curve >= 1 &&
                    curve < 1e9 && curve == rint(curve);
            add_dot(curves, job, series, i, line, whole ? (size_t)curve - 1 : 0);
        }
    }
    store_job_free(job);
    sort_dots(curves, by_curve);
    for (size_t i = 1; i < curves->count && whole; i++)
        whole = curves->dot[i].curve != curves->dot[i - 1].curve ||
                curves->dot[i].index != curves->dot[i - 1].index;
    if (!whole)
        free(curves->dot);
    return whole;
}
