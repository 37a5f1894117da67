#include "roots/moments/seeds.h"

#include "roots/moments/newton.h"

/*
 * The seeds, in radii from a circle's centre. Paired roots lie left of their pole, and others are evenly
 * spaced. The seeds are off the real axis so that they can reach a pair that has turned complex.
 */
#define SEEDS 2
static const double complex paired[SEEDS] = {-0.25 + 0.01 * I, -0.55 - 0.01 * I};
static const double complex single[SEEDS] = {0.45 + 0.01 * I, -0.15 - 0.01 * I};

/*
 * After so many rounds the quadrature is quicker. Seeds among known roots get more, since they have to pass
 * those.
 */
#define FIRST_ROUNDS 12
#define LATER_ROUNDS 24

/*
 * A circle whose centre is within this many radii of the half-plane's edge may have been moved off the cut.
 */
#define EDGE_RADII 1.3
#define INSET 0.1 /* in radii: how far inside the edge a seed starts if its usual place is beyond it */

/*
 * Seed s of a circle. `height` is Im z on the line of roots just before that circle. A circle at the edge
 * holds the modes that are nearest to cutoff, so its seeds are put back on that line, and inside the
 * half-plane.
 */
static double complex seed_in(const struct domain *domain, struct box circle, size_t s, double height)
{
    double complex centre = box_centre(circle);
    double radius = creal(box_half(circle)), edge = creal(domain->cut.branch);
    if (creal(centre) - edge < EDGE_RADII * radius)
        centre = CMPLX(creal(centre), height);
    double complex z = centre + radius * (domain->half_plane.paired ? paired : single)[s];
    return creal(z) > edge ? z : CMPLX(edge + INSET * radius / (double)(1 + s), cimag(z));
}

void search_from_seeds(struct search *search, const struct shape *circles, size_t count, bool *served)
{
    const struct function *function = search->function;
    struct point points[SEEDS * SEEDED_CIRCLES];
    struct box all = circles[0].box;
    double widest = 0;
    int n = 0;
    bool first = search->root_count == 0;
    double height = cimag(first ? box_centre(all) : search->roots[search->root_count - 1].z);
    search->chart = flat_chart(function, box_centre(all), 0);
    for (size_t i = 0; i < count; i++) {
        struct box circle = circles[i].box;
        for (size_t s = 0; s < SEEDS; s++)
            points[n++] =
                (struct point){seed_in(&function->domain, circle, s, height) - search->chart.origin, 1, 0, 0};
        height = cimag(box_centre(circle));
        all = box_union(all, circle);
        widest = larger(creal(box_half(circle)), widest);
        served[i] = true;
    }
    gather_neighbours(search, (struct box){all.lo - search->chart.origin, all.hi - search->chart.origin},
                      2 * widest);
    newton(search, points, n,
           (struct newton_limits){widest, DEFLATION_REACH * widest, first ? FIRST_ROUNDS : LATER_ROUNDS,
                                  function->domain.half_plane.paired});
    for (int i = 0; i < n; i++) {
        if (isnan(points[i].error) || coinciding(search, points[i]))
            served[i / SEEDS] = first && i < SEEDS; /* the first pole may have one root only */
        else
            admit(search, points[i]);
    }
}
