#include "solve/inspect.h"

#include "solve/nodes.h"

#include <stdlib.h>

#define MAX_RINGS 40
#define DEEPEST 1e-14 /* the smallest ring, as a share of the first */
#define MAX_MOMENT 10
#define CLEAN 1e-13    /* noise that is no more than rounding */
#define MAX_NOISE 0.01 /* above this a ring's moments say nothing */

struct ring {
    double complex s[MAX_MOMENT + 1]; /* moments, on the scale of the radius */
    int top;                          /* the highest that is to be trusted */
    int order;
    double noise; /* in each moment: rounding, and aliasing of whatever is outside */
    double blur;  /* from errors in the deflated points */
};

static double complex harmonic(const double complex *h, int n, int k)
{
    double complex sum = 0;
    for (int j = 0; j < n; j++)
        sum += h[j] * root_of_unity(j * k % n, n);
    return sum / n;
}

/* Takes whole turns out of log F, leaving a periodic function whose harmonic −k is −s_k/k. */
static bool remove_winding(const struct search *search, const double complex *x, double complex *h, int n,
                           int *order)
{
    for (int j = 1; j < n; j++)
        h[j] -= known_log_ratio(search, x[j], x[0]);
    h[n] = h[0];
    if (unwrap(h, n + 1) > 2.5)
        return false;
    *order = (int)rint(cimag(h[n] - h[0]) / (2 * PI));
    for (int j = n - 1; j >= 0; j--)
        h[j] -= h[0] + I * (2 * PI * *order * j / n);
    return true;
}

static bool measure(struct search *search, double complex centre, double radius, int n, struct ring *ring)
{
    double complex x[MAX_BATCH], h[MAX_BATCH + 1], logarithm[MAX_BATCH];
    bool by_log = search->derivative_free;
    for (int j = 0; j < n; j++)
        x[j] = centre + radius * root_of_unity(j, n);
    if (!search_integrand(search, (size_t)n, x, h, by_log ? h : logarithm))
        return false;
    *ring = (struct ring){.top = n > 16 ? MAX_MOMENT : 4};
    if (by_log && !remove_winding(search, x, h, n, &ring->order))
        return false;
    for (int j = 0; j < n && !by_log; j++)
        h[j] = (h[j] - known_slope(search, x[j])) * (x[j] - centre);
    for (int k = 0; k <= ring->top; k++)
        ring->s[k] = !by_log ? harmonic(h, n, k) : k ? -k * harmonic(h, n, k) : ring->order;

    /* The highest harmonics of a well-resolved ring are pure noise. */
    for (int k = n / 2 - 2; k <= n / 2 + 1; k++)
        ring->noise = larger(magnitude(harmonic(h, n, k)) * (by_log ? 4 : 1), ring->noise);
    if (!(ring->noise < MAX_NOISE && magnitude(ring->s[0]) < 1e6))
        return false;
    ring->order = (int)rint(creal(ring->s[0]));
    ring->noise += DBL_EPSILON * abs(ring->order) * (1 + magnitude(centre) / radius / 4);
    for (size_t k = 0; k < search->near_count; k++)
        if (magnitude(search->near[k].x - centre) < 2 * radius)
            ring->blur += fabs(search->near[k].order) * search->near[k].error / radius;
    return magnitude(ring->s[0] - ring->order) < 8 * (ring->noise + ring->blur) + 1e-6;
}

/* Whether the moments are those of one point at c, to within their noise. */
static bool is_one_point(const struct ring *ring, double complex c)
{
    for (int k = 2; k <= ring->top; k++)
        if (magnitude(ring->s[k] - ring->order * power(c, k)) > 8 * k * (ring->noise + ring->blur))
            return false;
    return true;
}

/* How far to shrink after a ring that saw one point. */
static double zoom(const struct ring *ring, bool placed)
{
    int order = abs(ring->order);
    if (order > 1 && !placed)
        return 0.25; /* the centroid is best between aliasing and rounding: don't step over that radius */
    /* A cluster narrower than this share of the radius hides in the noise. */
    double hidden = pow(16 * (ring->noise + ring->blur), 1.0 / (order < ring->top ? order : ring->top));
    return smaller(larger(4 * hidden, order > 1 ? 1e-6 : 1.0 / 256), order > 1 ? 0.25 : 1.0 / 16);
}

bool inspect(struct search *search, struct point *point, struct inspection how)
{
    struct point best = {point->x, 0, INFINITY};
    double complex centre = point->x;
    double radius = how.radius;
    int hint = abs(point->order), misses = 0;
    bool placed =
        false; /* the centroid is as good as it will get, and only a hidden cluster is left to rule out */
    for (int i = 0; i < MAX_RINGS && radius > DEEPEST * how.radius; i++) {
        struct ring ring;
        int n = (hint == 1 || (placed && hint <= 3) ? 16 : 32) * (search->derivative_free ? 2 : 1);
        if (radius < 8 * DBL_EPSILON * magnitude(centre) || !measure(search, centre, radius, n, &ring)) {
            if (best.order || ++misses > (how.anchored ? 12 : 2))
                break; /* rounding has taken over, or there is no clear circle here */
            radius /= 8;
            continue;
        }
        hint = abs(ring.order);
        double complex c = ring.order ? ring.s[1] / ring.order : 0;
        bool single = ring.order && is_one_point(&ring, c) && (!best.order || best.order == ring.order);
        if (!single && !how.anchored)
            return false;
        if (!single) {
            best = (struct point){point->x, 0, INFINITY};
            centre = point->x;
            placed = false;
            radius /= 16;
            continue;
        }
        centre += radius * c;
        if (hint > 1 && n == 16 && !placed)
            continue; /* the same again, with enough points for a multiple root */
        double error = 2 * radius * (ring.noise + ring.blur) / hint + DBL_EPSILON * magnitude(centre);
        bool gained = error < best.error / 4;
        if (error < best.error)
            best = (struct point){centre, ring.order, error};
        if (hint == 1 && (error <= how.goal || !gained))
            break;
        placed = !gained || ring.noise < CLEAN;
        radius *= zoom(&ring, placed);
    }
    if (best.order)
        *point = best;
    return best.order != 0;
}
