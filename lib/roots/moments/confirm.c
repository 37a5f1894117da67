#include "roots/moments/confirm.h"

#include "roots/moments/small_circles.h"

/* An iterate may stray this many times the contour's size. */
#define REACH 3.0

#define ROUNDS_ALONE 7 /* of Newton's method are enough for a root that is in no cluster */

#define NOISE_REACH 64 /* times its error: how far noise may put a second sighting of a known root */

/* A simple root is good enough for polishing once its error is this share of the contour's size. */
#define GOOD_ENOUGH 1e-7

/* A multiple root that is wider than these shares of |x| and of the contour's size is a group of roots. */
#define WIDEST_OF_PLACE 1e-2
#define WIDEST_OF_CONTOUR 1e-4

/*
 * Whether a point is on the ray opposite to theta, where a flat chart's sheet begins and ends. Rounding
 * cannot say which sheet a root there is on, so it is left for another chart to find.
 */
static bool is_on_seam(const struct search *search, struct point point)
{
    if (!unfolds(search->function) || search->chart.logarithmic)
        return false;
    double complex turned = from_branch(search, point.x) * conj(direction(search->chart.theta));
    return creal(turned) < 0 && fabs(cimag(turned)) <= 8 * DBL_EPSILON * fabs(creal(turned)) &&
           !has_remote_branch(search->function);
}

/*
 * Whether a point must be passed over. Known roots are deflated only within the neighbourhood, so a root that
 * turns up outside it may be known already.
 */
static bool is_far(const struct search *search, struct point point)
{
    return !box_holds(box_widened(search->neighbourhood, -64 * larger(point.error, 0)), point.x) ||
           is_on_seam(search, point);
}

/*
 * Convergence is proof enough of a new simple root of a function known to be analytic. An opaque function's
 * root, or one that coincides with a known point, is checked with small circles.
 */
static bool confirm_converged(struct search *search, struct point *point, double scale)
{
    if (!search->function->type->opaque && !coinciding(search, *point))
        return true;
    struct point seen = *point;
    if (search->function->type->find_cluster ||
        !isolate(search, &seen, (struct isolation){scale / 64, true, GOOD_ENOUGH * scale}))
        return false;
    if (seen.order != 1)
        *point = seen;
    return true;
}

/*
 * Whether a point is a known root found again. Noise can put the two sightings farther apart than their
 * errors; a wider circle round the known root then counts no new one.
 */
static bool is_known_again(struct search *search, struct point point)
{
    point.error *= NOISE_REACH;
    const struct neighbour *known = search->function->pole_free ? coinciding(search, point) : NULL;
    return known && is_empty_ring(search, known->x, NOISE_REACH * (point.error + known->error));
}

/*
 * Whether a multiple root is too wide to be one: from far off, a group of roots can pass for a multiple root.
 * An opaque function is exempt, since its rounding could make a true one that wide.
 */
static bool is_blurred(const struct search *search, struct point point, double scale)
{
    /* In t = log(z − branch), a width is already a share of the distance from the origin. */
    double place = search->chart.logarithmic ? 1 : magnitude(point.x);
    return !search->function->type->opaque &&
           point.width > WIDEST_OF_PLACE * place + WIDEST_OF_CONTOUR * scale;
}

int confirm_estimates(struct search *search, const struct point *estimates, int count, double scale)
{
    struct point simple[MAX_RANK], others[MAX_RANK];
    int simples = 0, other_count = 0, found = 0;
    for (int i = 0; i < count; i++) {
        if (estimates[i].order == 1)
            simple[simples++] = estimates[i];
        else
            others[other_count++] = estimates[i];
    }
    newton(search, simple, simples,
           (struct newton_limits){scale, REACH * scale,
                                  search->function->type->find_cluster ? ROUNDS_ALONE : NEWTON_ROUNDS,
                                  false});
    for (int i = 0; i < simples; i++) {
        if (is_far(search, simple[i]))
            continue;
        if (isnan(simple[i].error) || !confirm_converged(search, &simple[i], scale)) {
            others[other_count++] = simple[i];
            continue;
        }
        if (is_known_again(search, simple[i]))
            continue;
        admit(search, simple[i]);
        found++;
    }
    /* Multiple roots, poles, and roots that a pole beside them all but cancels get a small second contour. */
    for (int i = 0; i < other_count; i++)
        if (search->function->type->find_cluster) {
            found += search->function->type->find_cluster(search, others[i].x, scale);
        } else if (isolate(search, &others[i], (struct isolation){scale / 8, false, 0}) &&
                   !is_far(search, others[i]) && (others[i].order > 0 || !search->function->pole_free) &&
                   !is_known_again(search, others[i]) && !is_blurred(search, others[i], scale)) {
            admit(search, others[i]);
            found++;
        }
    return found;
}
