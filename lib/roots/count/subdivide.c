#include "roots/count/subdivide.h"

#include "roots/count/rectangle_quadrature.h"
#include "roots/moments/confirm.h"

#include <stdlib.h>

/*
 * The error allowed on each panel in a first, rough count. A root on or beside a panel gives an error
 * estimate near 1, so none can slip past.
 */
#define COUNTING_TOLERANCE 0.03

/*
 * A cell of a function with no poles is empty if s_0 and s_1 are both below this. s_1 is tested too so that a
 * root counted twice cannot stand in for a missing one.
 */
#define COUNT_LIMIT 0.002

/*
 * The tolerance for a function that may have unknown poles. A pole and a root cancel in the count s_0, but
 * leave higher moments of about their distance apart, over the cell's radius.
 */
#define PAIR_TOLERANCE 1e-10

/* A cell whose edges cannot be integrated is given up at this share of the first cell's size. */
#define SMALLEST_JUMP (1.0 / 128)

/* A cell whose moments cannot be explained by roots and poles is given up at this share, or at rounding. */
#define SMALLEST_CELL 1e-18

/* A cell in which the function is undefined everywhere is given up at this share. */
#define SMALLEST_UNDEFINED (1.0 / 8)

/*
 * A large cell that is more elongated than this is divided without being measured, because its moments could
 * not tell points apart. Cells within a fence are exempt, being usually empty, as are logarithmic strips. So
 * is a function with no poles, whose count alone can show that a cell is empty.
 */
#define LONGEST_ASPECT 24

#define MANY_NEIGHBOURS 32 /* deflating these costs more than all the moments do */

#define RECOUNT_TOLERANCE 1e-5 /* for a second look at a function that has no poles */
#define WHOLE 0.1              /* a moment within this of a whole number may be that number */

/*
 * A point from the Hankel pencil is tried as a root or pole if its weight is within WEIGHT_SLACK of a whole
 * number, and it lies within PLACE_LIMIT radii of the cell's centre.
 */
#define WEIGHT_SLACK 0.3
#define PLACE_LIMIT 1.1

/*
 * The noise in a rough count's moments is taken as GAUSS_GAIN times their error estimate, plus LEAST_NOISE.
 * The estimate is for the interpolating polynomial, and the Gauss rule's integral is far more accurate.
 */
#define GAUSS_GAIN 0.003
#define LEAST_NOISE 1e-9

enum verdict {
    CLEAR,       /* the cell holds nothing unknown */
    PROGRESS,    /* a root or pole was found, so measure again */
    CROWDED,     /* the cell must be divided before its points can be told apart */
    UNEXPLAINED, /* the moments do not vanish, but give no count and no point */
    FAILED       /* the edges could not be integrated; `failure` says why */
};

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

/* How large an empty cell's moments may be, from the errors of the quadrature and the deflated points. */
static double noise_floor(const struct search *search, const struct moments *m)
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

/* Measures the cell's moments to this tolerance, and tries to turn them into new roots and poles. */
static enum verdict judge(struct subdivision *sub, struct box cell, double tolerance)
{
    struct search *search = sub->search;
    struct point estimates[MAX_RANK];
    struct moments m;
    bool pole_free = search->function->pole_free, fine = tolerance < COUNTING_TOLERANCE;
    bool quick = pole_free && !fine; /* s_0, s_1 and s_2 usually settle it */
    int taken = quick && search->near_count < MANY_NEIGHBOURS ? 3 : MOMENTS;
    sub->failure = rectangle_moments(search, &sub->panels, cell, tolerance, taken, &m);
    if (sub->failure != MEASURED)
        return sub->failure == OUTDATED ? PROGRESS : FAILED;
    double noise = noise_floor(search, &m), count = rint(creal(m.s[0]));
    if (pole_free ? vanish(&m, 2, COUNT_LIMIT + noise / 16) : fine && vanish(&m, MOMENTS, noise))
        return CLEAR;

    double complex x[2];
    if (quick && count >= 1 && count <= 2 && retrieve_by_polynomial(m.s, (int)count, x)) {
        for (int i = 0; i < count; i++)
            estimates[i] = estimate(&m, x[i], 1);
        if (confirm_estimates(search, estimates, (int)count, m.radius))
            return PROGRESS;
    }
    if (taken < MOMENTS &&
        (sub->failure = rectangle_moments(search, &sub->panels, cell, tolerance, MOMENTS, &m)) != MEASURED)
        return sub->failure == OUTDATED ? PROGRESS : FAILED;
    int points = estimate_by_pencil(&m, fine ? noise : GAUSS_GAIN * m.error + LEAST_NOISE, estimates);
    if (confirm_estimates(search, estimates, points, m.radius))
        return PROGRESS;
    return count != 0 && magnitude(m.s[0] - count) < WHOLE ? CROWDED : UNEXPLAINED;
}

/* Judges a cell again and again, for as long as that finds new roots or poles. */
static enum verdict examine(struct subdivision *sub, struct box cell)
{
    struct search *search = sub->search;
    double complex half = box_half(cell);
    double longer = larger(creal(half), cimag(half)), shorter = smaller(creal(half), cimag(half));
    if (!search->chart.logarithmic && !search->function->domain.fence && !search->function->pole_free &&
        longer > larger(LONGEST_ASPECT * shorter, SMALLEST_JUMP * sub->first_size))
        return CROWDED;
    double fine = larger(search->function->pole_free ? RECOUNT_TOLERANCE : PAIR_TOLERANCE,
                         smaller(search->tolerance / longer, COUNT_LIMIT));
    enum verdict verdict = PROGRESS;
    /* The cap on work would end this loop too. The bound on rounds is in case of endless false finds. */
    for (int round = 0; verdict == PROGRESS && round < 64; round++) {
        gather_neighbours(search, cell, longer);
        verdict = judge(sub, cell, COUNTING_TOLERANCE);
        if (verdict == UNEXPLAINED)
            verdict = judge(sub, cell, fine);
    }
    return verdict;
}

static void enqueue(struct subdivision *sub, struct box cell)
{
    struct box *queue = grow(sub->queue, &sub->capacity, sub->count + 1, sizeof *queue);
    sub->search->out_of_memory |= !queue;
    if (queue) {
        sub->queue = queue;
        queue[sub->count++] = cell;
    }
}

static void divide(struct subdivision *sub, struct box cell)
{
    bool wide = creal(box_half(cell)) > cimag(box_half(cell));
    double complex corner =
        wide ? CMPLX(creal(cell.hi), cimag(cell.lo)) : CMPLX(creal(cell.lo), cimag(cell.hi));
    double complex near = dividing_point(sub->search, cell.lo, corner);
    enqueue(sub, (struct box){cell.lo, wide ? CMPLX(creal(near), cimag(cell.hi))
                                            : CMPLX(creal(cell.hi), cimag(near))});
    enqueue(sub, (struct box){near, cell.hi});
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

static const char *reason_for(const struct subdivision *sub, enum verdict verdict)
{
    if (verdict != FAILED)
        return "the count does not match the roots: a singularity or a cluster lost in rounding";
    if (sub->failure == EXHAUSTED)
        return "the cap on work for one case was reached";
    if (sub->failure == OVERFLOWED)
        return "the function overflows or underflows or is undefined";
    return "the function jumps or is too noisy: perhaps an undeclared branch cut";
}

/* Records the cell as a gap. */
static void abandon(struct subdivision *sub, struct box cell, enum verdict verdict)
{
    struct search *search = sub->search;
    /* A true root may lie beside the trouble, on either side of it. */
    for (int corner = 0; corner < 4 && sub->failure == JUMPS && !search_exhausted(search); corner++) {
        struct point guess = {box_centre(cell) + box_half(cell) * root_of_unity(corner, 4) / 2, 1, 0, 0};
        confirm_estimates(search, &guess, 1, magnitude(box_half(cell)));
    }
    search_give_up(search, footprint(&search->chart, cell),
                   reason_or_shortfall(search->function, reason_for(sub, verdict)));
}

/* Whether the integrand is infinite or NaN at every point of a 5 × 5 grid over the cell. */
static bool is_undefined(struct search *search, struct box cell)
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

static bool is_worth_dividing(struct subdivision *sub, struct box cell, enum verdict verdict)
{
    double size = magnitude(box_half(cell)), share = size / sub->first_size;
    if (size <= 256 * DBL_EPSILON * magnitude(cell.lo) || search_exhausted(sub->search))
        return false;
    if (verdict != FAILED)
        return share > SMALLEST_CELL;
    return share > SMALLEST_JUMP &&
           (share > SMALLEST_UNDEFINED || sub->failure != OVERFLOWED || !is_undefined(sub->search, cell));
}

bool subdivide(struct search *search, struct box cell, const struct shape *region, bool record_gaps)
{
    struct subdivision sub = {.search = search, .first_size = magnitude(box_half(cell))};
    bool clean = true;
    /*
     * The queue takes the largest cells first, so that if the work runs out, only the neighbourhood of the
     * trouble is left.
     */
    for (enqueue(&sub, cell); sub.first < sub.count && (clean || record_gaps); sub.first++) {
        cell = sub.queue[sub.first];
        if (region && !shape_meets(region, footprint(&search->chart, cell)))
            continue;
        enum verdict verdict = examine(&sub, cell);
        if (verdict == CLEAR)
            continue;
        if ((verdict != FAILED || record_gaps) && is_worth_dividing(&sub, cell, verdict)) {
            divide(&sub, cell);
        } else if (record_gaps || search_exhausted(search)) {
            sub.failure = search_exhausted(search) ? EXHAUSTED : sub.failure;
            abandon(&sub, cell, search_exhausted(search) ? FAILED : verdict);
        } else {
            clean = false;
        }
    }
    panels_free(&sub.panels);
    free(sub.queue);
    return clean;
}
