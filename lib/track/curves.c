#include "track/curves.h"

#include "filter/notes.h"
#include "text/number.h"
#include "track/orders.h"
#include "track/step.h"

#include <stdlib.h>

#define COMPARE(a, b) (((a) > (b)) - ((a) < (b)))

static void add_dot(struct curves *curves, const struct job *job, const struct series *series, size_t step,
                    size_t line, size_t curve)
{
    if (!(curves->dot = grow(curves->dot, &curves->capacity, curves->count + 1, sizeof *curves->dot)))
        quit(EXIT_SYSTEM, "out of memory");
    curves->dot[curves->count++] = (struct dot){
        curve, step, series->step[step].index, line, series->step[step].along, .row = job->things[line].row};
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

/* The function is NULL if it cannot be opened, as a plugin that was not named. */
static const struct function *read_frame(const struct store *store, struct job *job, struct frame *frame)
{
    bool usable = job_has_function(job);
    if ((usable || job->command->function) && !job_open_function(job))
        store_quit(store, &job->complaint);
    const struct function *function = usable ? job->problem.function : NULL;
    frame->count = 0;
    for (size_t i = 0; i < job->rows; i++) {
        struct row row = job->things[i].row;
        struct root root = {0};
        if (is_contour(job->things[i].kind) || job->things[i].kind == KIND_FIELD)
            quit(EXIT_USAGE,
                 "line %ld: this row is not a root; only the output of polish or modeinfo can be followed",
                 row.line);
        if (job->things[i].kind != KIND_ROOT)
            continue;
        if (!(function ? job_mode_root(job, row, &root)
                       : job_point(job, row, &root.z) && job_order(job, row, 1, &root.order)))
            store_quit(store, &job->complaint);
        if (!frame_add(frame, function, &root, i))
            quit(EXIT_SYSTEM, "out of memory");
    }
    if (function)
        frame_take_prints(frame, function);
    return function;
}

struct curves curves_follow(const struct store *store, const struct series *series)
{
    struct curves curves = {0};
    struct frame frames[2] = {{0}};
    struct job *job = store_job(store);
    struct variant *variants = allocate(RATE_SAMPLES, sizeof *variants);
    size_t count = 0;
    for (size_t i = 0; i < store->count; i++) {
        const struct series_step *now = &series->step[i];
        struct frame *frame = &frames[i % 2], *before = &frames[1 - i % 2];
        store_visit(store, now->index, job);
        bool solvable = read_frame(store, job, frame) != NULL;
        if (series->of_order && solvable)
            frame_take_names(frame, job);
        if (i > 0 && now->series == now[-1].series) {
            struct step_of_sweep step = {job, store_first_row(store, now[-1].index), job->things[0].row,
                                         solvable ? variants : NULL};
            const char *doubt =
                series->of_order ? orders_follow(&step, before, frame) : step_follow(&step, before, frame);
            if (doubt && !job_warn(job, doubt))
                store_quit(store, &job->complaint);
            for (struct mark *m = frame->mark;
                 m != frame->mark + frame->count && i + 1 < store->count && now->along != now[-1].along; m++)
                m->rate *= (now[1].along - now->along) / (now->along - now[-1].along);
        }
        for (struct mark *m = frame->mark; m != frame->mark + frame->count; m++) {
            m->curve = m->curve == NO_CURVE ? count++ : m->curve;
            add_dot(&curves, job, series, i, m->row, m->curve);
            curves.dot[curves.count - 1].root = m->root;
        }
        store_deliver(job);
    }
    renumber(&curves, count);
    for (int i = 0; i < RATE_SAMPLES; i++)
        variant_free(&variants[i]);
    free(frames[0].mark);
    free(frames[1].mark);
    free(variants);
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
        for (size_t line = 0; line < job->rows && whole; line++) {
            double curve = 0;
            if (job->things[line].kind != KIND_ROOT)
                continue;
            whole = parse_real(row_cell(job->things[line].row, column), &curve) && curve >= 1 &&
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
