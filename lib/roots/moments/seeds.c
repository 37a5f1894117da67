#include "roots/moments/seeds.h"

#include "roots/moments/newton.h"

/*
 * The seeds, in radii from a circle's centre. Paired roots lie left of their pole, and others are evenly
 * spaced. The seeds are off the real axis so that they can reach a pair that has turned complex.
 */
#define SEEDS 2
static const double complex paired[SEEDS] = {-0.25 + 0.01 * I, -0.55 - 0.01 * I};
static const double complex single[SEEDS] = {0.45 + 0.01 * I, -0.15 - 0.01 * I};

/* After so many rounds the quadrature is quicker. Seeds among known roots get more, since they have to pass
 * those. */
#define FIRST_ROUNDS 12
#define LATER_ROUNDS 24

void search_from_seeds(struct search *search, const struct shape *circles, size_t count, bool *served)
{
    const struct function *function = search->function;
    struct point points[SEEDS * SEEDED_CIRCLES];
    size_t owner[SEEDS * SEEDED_CIRCLES];
    struct box all = circles[0].box;
    double widest = 0;
    int n = 0;
    bool first = search->root_count == 0;
    search->chart = flat_chart(function, box_centre(all), 0);
    for (size_t i = 0; i < count; i++) {
        double radius = creal(box_half(circles[i].box));
        for (size_t s = 0; s < SEEDS; s++) {
            double complex z = box_centre(circles[i].box) +
                               radius * (function->domain.half_plane.paired ? paired : single)[s];
            points[n] = (struct point){z - search->chart.origin, 1, 0, 0};
            owner[n] = i;
            n += creal(z) > creal(function->domain.cut.branch);
        }
        all = box_union(all, circles[i].box);
        widest = larger(radius, widest);
        served[i] = true;
    }
    gather_neighbours(search, (struct box){all.lo - search->chart.origin, all.hi - search->chart.origin},
                      2 * widest);
    newton(search, points, n,
           (struct newton_limits){widest, DEFLATION_REACH * widest, first ? FIRST_ROUNDS : LATER_ROUNDS,
                                  function->domain.half_plane.paired});
    for (int i = 0; i < n; i++) {
        if (isnan(points[i].error) || coinciding(search, points[i]))
            served[owner[i]] = first && owner[i] == 0; /* the first pole may have one root only */
        else
            admit(search, points[i]);
    }
}
