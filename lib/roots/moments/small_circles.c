#include "roots/moments/small_circles.h"

#include "roots/moments/nodes.h"

#include <stdlib.h>

#define DEEPEST 1e-14 /* the smallest ring, as a share of the first */
#define MERGED 1e4    /* a cluster within this many times `goal` stays one multiple root, if it came as one */
#define MAX_MOMENT 10
#define CLEAN 1e-13    /* noise that is no more than rounding */
#define MAX_NOISE 0.01 /* above this a ring's moments say nothing */

#define WHOLE 1e-6    /* beyond its noise, how near to a whole number the count on a ring must be */
#define OUTWARDS 1.05 /* radii: where |F| is taken again, to see how fast it grows */

/* From one ring to the next, the radius is multiplied by a factor between these. */
#define FASTEST_SHRINK 1e-7
#define SLOWEST_SHRINK 0.25

/*
 * F counts as analytic if its slopes along the two axes agree to a relative SMOOTH, over steps of SLOPE_STEP
 * times the ring's radius.
 */
#define SLOPE_STEP 1e-3
#define SMOOTH 0.05
#define SMOOTH_ROUNDINGS 1e6 /* the least radius, in roundings of its centre, at which that can be told */

/* A ring is one small circle, with what the trapezoidal rule measured on it. */
struct ring {
    double complex s[MAX_MOMENT + 1]; /* moments, on the scale of the radius */
    int top;                          /* the highest moment that can be trusted */
    int order;                        /* roots less poles inside: s_0, rounded */
    double noise;                     /* in each moment: rounding, and aliasing of whatever is outside */
    double blur;                      /* a further error, from the errors of the deflated points */
};

/* Fourier coefficient (1/n) Σ h_j exp(2πi jk/n). `turn` holds the nth roots of unity; n is a power of 2. */
static double complex harmonic(const double complex *h, const double complex *turn, int n, int k)
{
    double complex sum = 0;
    for (int j = 0; j < n; j++)
        sum += h[j] * turn[j * k & (n - 1)];
    return sum / n;
}

/*
 * Subtracts i·order·angle from h = log F, which leaves a periodic function whose kth harmonic() is −s_k/k.
 * Sets the order. False if the phase changes too fast to follow.
 */
static bool remove_winding(struct search *search, double complex centre, const double complex *x,
                           double complex *h, int n, int *order)
{
    /* n samples of the phase cannot tell an order m from m + n, but the growth of |F| outwards can. */
    double complex outside = centre + OUTWARDS * (x[0] - centre), beyond;
    if (!search_integrand(search, 1, &outside, NULL, &beyond))
        return false;
    double guess = rint(creal(beyond - h[0] - known_log_ratio(search, outside, x[0])) / log(OUTWARDS));
    for (int j = 1; j < n; j++)
        h[j] -= known_log_ratio(search, x[j], x[0]) + I * (2 * PI * guess * j / n);
    h[n] = h[0];
    if (unwrap(h, n + 1) > LARGEST_PHASE_STEP)
        return false;
    double more = rint(cimag(h[n] - h[0]) / (2 * PI));
    for (int j = n - 1; j >= 0; j--)
        h[j] -= h[0] + I * (2 * PI * more * j / n);
    *order = (int)(guess + more);
    return true;
}

/* Measures a ring with n nodes. False if it is too noisy, or its count is not a whole number. */
static bool measure(struct search *search, double complex centre, double radius, int n, struct ring *ring)
{
    double complex x[MAX_BATCH], h[MAX_BATCH + 1], logarithm[MAX_BATCH], turn[MAX_BATCH];
    bool by_log = search->derivative_free;
    for (int j = 0; j < n; j++)
        x[j] = centre + radius * (turn[j] = root_of_unity(j, n));
    if (!search_integrand(search, (size_t)n, x, h, by_log ? h : logarithm))
        return false;
    *ring = (struct ring){.top = n > 16 ? MAX_MOMENT : 4};
    if (by_log && !remove_winding(search, centre, x, h, n, &ring->order))
        return false;
    if (!by_log)
        deflate_slopes(search, (size_t)n, x, h);
    for (int j = 0; j < n && !by_log; j++)
        h[j] *= x[j] - centre;
    for (int k = 0; k <= ring->top; k++)
        ring->s[k] = !by_log ? harmonic(h, turn, n, k) : k ? -k * harmonic(h, turn, n, k) : ring->order;

    /* The highest harmonics of a well-resolved ring are pure noise. */
    for (int k = n / 2 - 2; k <= n / 2 + 1; k++)
        ring->noise = larger(magnitude(harmonic(h, turn, n, k)) * (by_log ? 4 : 1), ring->noise);
    if (!(ring->noise < MAX_NOISE && magnitude(ring->s[0]) < MOST_ORDER))
        return false;
    ring->order = (int)rint(creal(ring->s[0]));
    ring->noise += DBL_EPSILON * abs(ring->order) * (1 + magnitude(centre) / radius / 4);
    for (size_t k = 0; k < search->near_count; k++)
        if (magnitude(search->near[k].x - centre) < 2 * radius)
            ring->blur += fabs(search->near[k].order) * search->near[k].error / radius;
    return magnitude(ring->s[0] - ring->order) < 8 * (ring->noise + ring->blur) + WHOLE;
}

/* Whether the moments are those of one point at c, to within their noise. */
static bool is_one_point(const struct ring *ring, double complex c)
{
    for (int k = 2; k <= ring->top; k++)
        if (magnitude(ring->s[k] - ring->order * power(c, k)) > 8 * k * (ring->noise + ring->blur))
            return false;
    return true;
}

/*
 * How far from their centroid the members of a cluster can lie, as a share of the radius. Their power sums
 * are below the limit of is_one_point, and Fujiwara's bound on the roots of a polynomial does the rest.
 */
static double hidden_width(const struct ring *ring)
{
    int n = abs(ring->order);
    return n > ring->top ? 1 : smaller((n > 2 ? 2 : 1) * pow(8 * (ring->noise + ring->blur), 1.0 / n), 1);
}

/* How far to shrink after a ring that saw one point. */
static double shrink_factor(const struct ring *ring, bool placed)
{
    if (!placed)
        /* The centroid is best at a radius between aliasing and rounding, so do not step over that radius. */
        return SLOWEST_SHRINK;
    /*
     * A cluster narrower than this share of the radius hides in the noise. Even an order of 1 may be a
     * cluster, of two roots and a pole.
     */
    double hidden = pow(16 * (ring->noise + ring->blur), 1 / smaller(larger(abs(ring->order), 2), ring->top));
    return smaller(larger(4 * hidden, FASTEST_SHRINK), SLOWEST_SHRINK);
}

/*
 * Tests the Cauchy–Riemann equations at one point of a ring that could not be measured. If they hold, the
 * ring failed by passing through a cluster; if not, it was lost in rounding noise.
 */
static bool is_smooth(struct search *search, double complex centre, double radius)
{
    double complex at = centre + radius * OBLIQUE, step = SLOPE_STEP * radius,
                   x[3] = {at, at + step, at + I * step}, slope[2];
    struct sample s[3];
    if (radius < SMOOTH_ROUNDINGS * DBL_EPSILON * magnitude(centre))
        return false;
    search->evaluations += 3;
    search->function->type->evaluate(search->function, &search->chart, 3, x, WANT_VALUE, s);
    for (int i = 0; i < 2; i++)
        slope[i] = (quotient(s[i + 1].f, s[0].f) * cexp(s[i + 1].scale - s[0].scale) - 1) * (i ? -I : 1);
    return fabs(log10(magnitude(s[0].f))) < 250 &&
           magnitude(slope[1] - slope[0]) < SMOOTH * magnitude(slope[0]);
}

/* The state of a run of ever smaller circles. */
struct shrinking {
    struct point best; /* its order is 0 until a ring has seen one point */
    double complex centre;
    double radius;
    /* The |order| that is expected, which sets the number of nodes; and how many rings saw nothing clear. */
    int hint, misses;
    bool placed; /* the centroid is as good as it will get, and only a hidden cluster is left to rule out */
};

enum content { ONE_POINT, SOMETHING_ELSE, NOTHING_CLEAR };

static enum content classify(struct search *search, const struct shrinking *c, const struct point *anchor,
                             struct ring *ring)
{
    int n = (c->hint == 1 || (c->placed && c->hint <= 3) ? 16 : 32) * (search->derivative_free ? 2 : 1);
    if (c->radius < (c->best.order ? 512 : 8) * DBL_EPSILON * magnitude(c->centre))
        return NOTHING_CLEAR;
    if (!measure(search, c->centre, c->radius, n, ring))
        return c->best.order && is_smooth(search, c->centre, c->radius) ? SOMETHING_ELSE : NOTHING_CLEAR;
    if (!ring->order || (c->best.order && c->best.order != ring->order))
        return SOMETHING_ELSE;
    double complex centroid = ring->s[1] / ring->order;
    /* A centroid away from a point known to be right shows a root and a pole together, close by. */
    if (anchor && abs(ring->order) == 1 &&
        magnitude(c->centre + c->radius * centroid - anchor->x) >
            16 * (c->radius * (ring->noise + ring->blur) + anchor->error))
        return SOMETHING_ELSE;
    return is_one_point(ring, centroid) ? ONE_POINT : SOMETHING_ELSE;
}

/* Records a ring that saw one point, and chooses the next ring. Returns false if no more are needed. */
static bool advance(struct shrinking *c, const struct ring *ring, struct isolation how)
{
    bool underresolved = c->hint == 1 && abs(ring->order) > 1;
    c->hint = abs(ring->order);
    c->centre += c->radius * ring->s[1] / ring->order;
    if (underresolved)
        return true; /* the same again, with enough points for a multiple root */
    double error = 2 * c->radius * (ring->noise + ring->blur) / c->hint + DBL_EPSILON * magnitude(c->centre);
    bool gained = error < c->best.error / 4, simple = c->hint == 1 && how.anchored;
    double width = smaller(c->radius * hidden_width(ring), c->best.order ? c->best.width : INFINITY);
    if (error < c->best.error)
        c->best = (struct point){c->centre, ring->order, error, 0};
    c->best.width = c->hint > 1 ? width : 0;
    c->placed = c->hint == 1 || !gained || ring->noise < CLEAN;
    c->radius *= simple ? 1.0 / 256 : shrink_factor(ring, c->placed);
    return !simple || (error > how.goal && gained);
}

bool isolate(struct search *search, struct point *point, struct isolation how)
{
    const struct point unknown = {point->x, 0, INFINITY, 0};
    struct shrinking c = {unknown, point->x, how.radius, abs(point->order), 0, false};
    for (bool more = true; more && c.radius > DEEPEST * how.radius;) {
        struct ring ring;
        enum content content = classify(search, &c, how.anchored ? point : NULL, &ring);
        if (content == ONE_POINT) {
            more = advance(&c, &ring, how);
        } else if (content == NOTHING_CLEAR) { /* rounding has taken over, or something is in the way */
            more = !c.best.order && ++c.misses <= (how.anchored ? 12 : 2);
            c.radius /= 8;
        } else if (point->order > 1 && c.best.order == point->order && c.radius < MERGED * how.goal) {
            c.best.width = larger(c.radius, c.best.width);
            more = false;
        } else {
            more = how.anchored;
            c = (struct shrinking){unknown, point->x, c.radius / 16, c.hint, c.misses, false};
        }
    }
    if (c.best.order)
        *point = c.best;
    return c.best.order != 0;
}

bool is_empty_ring(struct search *search, double complex centre, double radius)
{
    struct ring ring;
    return measure(search, centre, radius, search->derivative_free ? 32 : 16, &ring) && ring.order == 0;
}
