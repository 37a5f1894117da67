#include "roots/count/subdivide.h"

#include "roots/count/rectangle_quadrature.h"
#include "roots/moments/confirm.h"

#include <stdlib.h>

/* A root beside a panel, or on it, leaves a tail near 1, so this cannot let one slip past. */
#define COUNTING_TOLERANCE 0.03

/*
 * The next moment must vanish with the count, so that a root counted twice cannot stand in for a missing one.
 */
#define COUNT_LIMIT 0.002

/*
 * Where an unknown pole may cancel a root in the count, the higher moments show the pair: by their distance.
 */
#define PAIR_TOLERANCE 1e-10

/* A cell whose edges cannot be integrated is given up at this share of the first cell's size. */
#define SMALLEST_JUMP (1.0 / 128)

/* One whose moments cannot be explained is given up at this share, or at rounding. */
#define SMALLEST_CELL 1e-18

/* Or at this share, if the function is undefined all over it. */
#define SMALLEST_BLANK (1.0 / 8)

/* A longer cell is divided unseen, while it is large, because its moments could not tell points apart. Not so
 * between branch points, where it is usually empty. */
#define LONGEST_ASPECT 24

#define RECOUNT_TOLERANCE 1e-5 /* for a second look at a function that has no poles */
#define WHOLE 0.1              /* a moment within this of a whole number may be that number */

/* A point of the pencil is tried if its weight is nearly whole, and it lies nearly within the cell's circle.
 */
#define WEIGHT_SLACK 0.3
#define PLACE_LIMIT 1.1

/* A rough moment's noise is this share of its error, plus rounding. The error is that of the interpolant, and
 * the Gauss rule on that does far better. */
#define GAUSS_GAIN 0.003
#define LEAST_NOISE 1e-9

enum verdict { CLEAR, PROGRESS, CROWDED, UNEXPLAINED, FAILED };

struct subdivision {
    struct search *search;
    struct panels panels;
    double first_size;
    enum outcome failure;
    struct box *queue;
    size_t first, count, capacity;
};

static struct point estimate(const struct moments *m, double complex x, int order)
{
    return (struct point){m->centre + m->radius * x, order, 0, 0};
}

/* Of the pencil's points, keeps those that could be roots or poles inside the contour. */
static int estimate_by_pencil(const struct moments *m, double noise, struct point *estimates)
{
    double complex x[MAX_RANK], weight[MAX_RANK];
    int rank = retrieve_by_pencil(m->s, noise, x, weight), count = 0;
    for (int i = 0; i < rank; i++) {
        double order = rint(creal(weight[i]));
        if (order != 0 && fabs(order) < MOST_ORDER && magnitude(weight[i] - order) < WEIGHT_SLACK &&
            magnitude(x[i]) < PLACE_LIMIT)
            estimates[count++] = estimate(m, x[i], (int)order);
    }
    return count;
}

/* What the moments of an empty cell may come to: the quadrature's error, and that of the deflated points. */
static double floor_of(const struct search *search, const struct moments *m)
{
    double blur = DBL_EPSILON * (magnitude(m->centre) + 64 * m->radius) + search->tolerance;
    for (size_t k = 0; k < search->near_count; k++)
        blur += fabs(search->near[k].order) * search->near[k].error;
    return m->error + 8 * blur / m->radius + PAIR_TOLERANCE;
}

static bool vanish(const struct moments *m, int count, double limit)
{
    for (int k = 0; k < count; k++)
        if (!(magnitude(m->s[k]) <= smaller(limit, WHOLE)))
            return false;
    return true;
}

static enum verdict judge(struct subdivision *h, struct box cell, double tolerance)
{
    struct search *search = h->search;
    struct point estimates[MAX_RANK];
    struct moments m;
    bool counted = search->function->pole_free, fine = tolerance < COUNTING_TOLERANCE;
    bool quick = counted && !fine; /* the count and two more moments usually settle it */
    h->failure = rectangle_moments(search, &h->panels, cell, tolerance, quick ? 3 : MOMENTS, &m);
    if (h->failure != MEASURED)
        return h->failure == OUTDATED ? PROGRESS : FAILED;
    double floor = floor_of(search, &m), count = rint(creal(m.s[0]));
    if (counted ? vanish(&m, 2, COUNT_LIMIT + floor / 16) : fine && vanish(&m, MOMENTS, floor))
        return CLEAR;

    double complex x[2];
    if (quick && count >= 1 && count <= 2 && retrieve_by_polynomial(m.s, (int)count, x)) {
        for (int i = 0; i < count; i++)
            estimates[i] = estimate(&m, x[i], 1);
        if (confirm_estimates(search, estimates, (int)count, m.radius))
            return PROGRESS;
    }
    if (quick &&
        (h->failure = rectangle_moments(search, &h->panels, cell, tolerance, MOMENTS, &m)) != MEASURED)
        return h->failure == OUTDATED ? PROGRESS : FAILED;
    if (confirm_estimates(
            search, estimates,
            estimate_by_pencil(&m, fine ? floor : GAUSS_GAIN * m.error + LEAST_NOISE, estimates), m.radius))
        return PROGRESS;
    return count != 0 && magnitude(m.s[0] - count) < WHOLE ? CROWDED : UNEXPLAINED;
}

static enum verdict examine(struct subdivision *h, struct box cell)
{
    struct search *search = h->search;
    double complex half = box_half(cell);
    double longer = larger(creal(half), cimag(half)), shorter = smaller(creal(half), cimag(half));
    if (!search->chart.logarithmic && !search->function->domain.fence &&
        longer > larger(LONGEST_ASPECT * shorter, SMALLEST_JUMP * h->first_size))
        return CROWDED;
    double fine = larger(search->function->pole_free ? RECOUNT_TOLERANCE : PAIR_TOLERANCE,
                         smaller(search->tolerance / longer, COUNT_LIMIT));
    enum verdict verdict = PROGRESS;
    /* Each round finds something, so the cap on work would end this too. The bound is for false finds. */
    for (int round = 0; verdict == PROGRESS && round < 64; round++) {
        gather_neighbours(search, cell, longer);
        verdict = judge(h, cell, COUNTING_TOLERANCE);
        if (verdict == UNEXPLAINED)
            verdict = judge(h, cell, fine);
    }
    return verdict;
}

static void enqueue(struct subdivision *h, struct box cell)
{
    struct box *queue = grow(h->queue, &h->capacity, h->count + 1, sizeof *queue);
    h->search->out_of_memory |= !queue;
    if (queue) {
        h->queue = queue;
        queue[h->count++] = cell;
    }
}

static void divide(struct subdivision *h, struct box cell)
{
    bool wide = creal(box_half(cell)) > cimag(box_half(cell));
    double complex corner =
        wide ? CMPLX(creal(cell.hi), cimag(cell.lo)) : CMPLX(creal(cell.lo), cimag(cell.hi));
    double complex near = dividing_point(h->search, cell.lo, corner);
    enqueue(h, (struct box){cell.lo,
                            wide ? CMPLX(creal(near), cimag(cell.hi)) : CMPLX(creal(cell.hi), cimag(near))});
    enqueue(h, (struct box){near, cell.hi});
}

/* A box in z that holds the cell. */
static struct box footprint(const struct chart *chart, struct box cell)
{
    if (chart->logarithmic) {
        double complex z = chart_z(chart, box_centre(cell));
        double outer = exp(creal(cell.hi)), reach = outer * magnitude(box_half(cell));
        return reach < outer ? box_around(z, reach, reach) : box_around(chart->origin, outer, outer);
    }
    return box_union(box_between(chart_z(chart, cell.lo), chart_z(chart, cell.hi)),
                     box_between(chart_z(chart, CMPLX(creal(cell.lo), cimag(cell.hi))),
                                 chart_z(chart, CMPLX(creal(cell.hi), cimag(cell.lo)))));
}

static const char *reason_for(const struct subdivision *h, enum verdict verdict)
{
    if (verdict != FAILED)
        return "the count does not match the roots: a singularity or a cluster lost in rounding";
    if (h->failure == EXHAUSTED)
        return "the cap on work for one case was reached";
    return h->failure == OVERFLOWED ? "the function overflows or underflows or is undefined"
                                    : "the function jumps or is too noisy: perhaps an undeclared branch cut";
}

static void abandon(struct subdivision *h, struct box cell, enum verdict verdict)
{
    struct search *search = h->search;
    /* A true root may lie beside the trouble, on either side of it. */
    for (int corner = 0; corner < 4 && h->failure == JUMPS && !search_exhausted(search); corner++) {
        struct point guess = {box_centre(cell) + box_half(cell) * root_of_unity(corner, 4) / 2, 1, 0, 0};
        confirm_estimates(search, &guess, 1, magnitude(box_half(cell)));
    }
    search_give_up(search, footprint(&search->chart, cell),
                   reason_or_shortfall(search->function, reason_for(h, verdict)));
}

static bool is_blank(struct search *search, struct box cell)
{
    double complex size = cell.hi - cell.lo, slope, logarithm;
    for (int across = 0; across <= 4; across++)
        for (int up = 0; up <= 4; up++) {
            double complex x = cell.lo + CMPLX(creal(size) * across / 4, cimag(size) * up / 4);
            if (search_integrand(search, 1, &x, &slope, &logarithm))
                return false;
        }
    return true;
}

static bool is_worth_dividing(struct subdivision *h, struct box cell, enum verdict verdict)
{
    double size = magnitude(box_half(cell)), share = size / h->first_size;
    if (size <= 256 * DBL_EPSILON * magnitude(cell.lo) || search_exhausted(h->search))
        return false;
    if (verdict != FAILED)
        return share > SMALLEST_CELL;
    return share > SMALLEST_JUMP &&
           (share > SMALLEST_BLANK || h->failure != OVERFLOWED || !is_blank(h->search, cell));
}

bool subdivide(struct search *search, struct box cell, const struct shape *region, bool record_gaps)
{
    struct subdivision h = {.search = search, .first_size = magnitude(box_half(cell))};
    bool clean = true;
    /* Largest first, so that if the work runs out, only the neighbourhood of the trouble is left. */
    for (enqueue(&h, cell); h.first < h.count && (clean || record_gaps); h.first++) {
        cell = h.queue[h.first];
        if (region && !shape_meets(region, footprint(&search->chart, cell)))
            continue;
        enum verdict verdict = examine(&h, cell);
        if (verdict == CLEAR)
            continue;
        if ((verdict != FAILED || record_gaps) && is_worth_dividing(&h, cell, verdict)) {
            divide(&h, cell);
        } else if (record_gaps || search_exhausted(search)) {
            h.failure = search_exhausted(search) ? EXHAUSTED : h.failure;
            abandon(&h, cell, search_exhausted(search) ? FAILED : verdict);
        } else {
            clean = false;
        }
    }
    panels_free(&h.panels);
    free(h.queue);
    return clean;
}
