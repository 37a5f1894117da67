#include "roots/moments/contour_roots.h"

#include "roots/moments/confirm.h"
#include "roots/moments/ellipse_quadrature.h"

/*
 * How near the count s_0 must be to an integer. This can be loose: Newton's method needs only rough
 * estimates, and the closing count finds any root that is missed.
 */
#define COUNT_TOLERANCE 0.05

/*
 * Without F′, the moments t_k are those of 1/F. This is how far t_0 may still change when the nodes are
 * doubled, relative to the integral of the integrand's magnitude.
 */
#define WEIGHT_TOLERANCE 1e-4

#define SIMPSON_TOLERANCE 1e-5 /* for each interval, in the same units */

#define PLACE_LIMIT 1.25 /* radii; estimates farther out are artefacts of the quadrature */

/* Whether the quadrature has converged. Updates the zeroth moment, and without F′ the integrand's size. */
static bool settled(const struct ellipse_rule *rule, double complex *previous, double *size)
{
    double complex s0;
    bool weighted = rule->search->derivative_free;
    ellipse_moments(rule, 1, &s0, weighted ? size : NULL);
    double complex change = s0 - (weighted ? *previous : rint(creal(s0)));
    *previous = s0;
    return magnitude(change) < (weighted ? WEIGHT_TOLERANCE * *size : COUNT_TOLERANCE);
}

/* Sets x to estimates of the roots, in radii from the centre. Returns how many. */
static int estimate_roots(const struct ellipse_rule *rule, double complex s0, double size, double complex *x)
{
    double complex s[MOMENTS], weight[MAX_RANK];
    if (rule->search->derivative_free) {
        ellipse_moments(rule, MOMENTS, s, NULL);
        return retrieve_by_pencil(s, WEIGHT_TOLERANCE * size, x, weight);
    }
    double count = rint(creal(s0));
    if (!(count >= 1 && count <= MAX_RANK))
        return 0; /* the closing count will subdivide */
    ellipse_moments(rule, (int)count + 1, s, NULL);
    return retrieve_by_polynomial(s, (int)count, x) ? (int)count : 0;
}

/* False if the circle of this centre and radius meets the cut. */
static bool choose_chart(struct search *search, double complex centre, double radius, bool principal)
{
    const struct cut *cut = &search->function->domain.cut;
    search->chart = flat_chart(search->function, centre, principal ? 0 : cut->angle + PI);
    return !cut->exists || magnitude(centre - ray_nearest(cut->branch, principal ? -1 : direction(cut->angle),
                                                          centre)) > radius;
}

void search_contour(struct search *search, const struct shape *ellipse, bool principal)
{
    struct ellipse_rule rule;
    rule.search = search;
    rule.half = box_half(ellipse->box);
    rule.count = 0;
    double radius = ellipse_radius(&rule), size = 1;
    if (search->function->why_unsolvable || search_exhausted(search) || !(radius > 0) ||
        !choose_chart(search, box_centre(ellipse->box), radius, principal))
        return;
    rule.centre = box_centre(ellipse->box) - search->chart.origin;
    gather_neighbours(search, (struct box){rule.centre, rule.centre}, DEFLATION_REACH * radius);

    double complex s0 = NAN, x[MAX_RANK];
    for (bool done = false; !done;) {
        bool last = rule.count == MOST_TRAPEZOID_NODES;
        if (last ? !ellipse_adapt(&rule, SIMPSON_TOLERANCE * size) : !ellipse_double(&rule))
            return;
        done = settled(&rule, &s0, &size) || last;
    }

    struct point estimates[MAX_RANK];
    int count = 0;
    for (int i = estimate_roots(&rule, s0, size, x) - 1; i >= 0; i--)
        if (magnitude(x[i]) < PLACE_LIMIT)
            estimates[count++] = (struct point){rule.centre + radius * x[i], 1, 0, 0};
    confirm_estimates(search, estimates, count, radius);
}
