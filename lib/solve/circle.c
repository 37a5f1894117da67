/* Chen and Sivan's Algorithm 2: the roots inside one smooth contour. */
#include "solve/locate.h"
#include "solve/loop.h"

/* How near s_0 must be to an integer. This is loose: Newton's method needs no more, and nothing rests on it.
 */
#define COUNT_TOLERANCE 0.05

/* How far t_0, the first moment of 1/F, may still change on doubling, relative to the integrand's size. */
#define WEIGHT_TOLERANCE 1e-4

#define SIMPSON_TOLERANCE 1e-5 /* for each interval, in the same units */

static bool settled(const struct loop *loop, double complex *previous, double *size)
{
    double complex s0;
    bool weighted = loop->search->derivative_free;
    loop_moments(loop, 1, &s0, weighted ? size : NULL);
    double complex change = s0 - (weighted ? *previous : rint(creal(s0)));
    *previous = s0;
    return magnitude(change) < (weighted ? WEIGHT_TOLERANCE * *size : COUNT_TOLERANCE);
}

static int estimate_roots(const struct loop *loop, double complex s0, double size, double complex *x)
{
    double complex s[MOMENTS], weight[MAX_RANK];
    if (loop->search->derivative_free) {
        loop_moments(loop, MOMENTS, s, NULL);
        return retrieve_by_pencil(s, WEIGHT_TOLERANCE * size, x, weight);
    }
    double count = rint(creal(s0));
    if (!(count >= 1 && count <= MAX_RANK))
        return 0; /* the closing count will subdivide */
    loop_moments(loop, (int)count + 1, s, NULL);
    return retrieve_by_polynomial(s, (int)count, x) ? (int)count : 0;
}

static bool choose_chart(struct search *search, double complex centre, double radius, bool guided)
{
    const struct function *function = search->function;
    double theta = guided ? 0 : function->cut + PI;
    search->chart = flat_chart(function, centre, theta);
    return !function->has_branch ||
           magnitude(centre - ray_nearest(function->branch, guided ? -1 : direction(function->cut), centre)) >
               radius;
}

void search_contour(struct search *search, const struct shape *ellipse, bool guided)
{
    struct loop loop;
    loop.search = search;
    loop.half = box_half(ellipse->box);
    loop.count = 0;
    double radius = loop_radius(&loop), size = 1;
    if (search->function->obstacle || search_exhausted(search) || !(radius > 0) ||
        !choose_chart(search, box_centre(ellipse->box), radius, guided))
        return;
    loop.centre = box_centre(ellipse->box) - search->chart.origin;
    gather_neighbours(search, (struct box){loop.centre, loop.centre}, 1.5 * radius);

    double complex s0 = NAN, x[MAX_RANK];
    for (bool done = false; !done;) {
        bool last = loop.count == MOST_TRAPEZOID_NODES;
        if (last ? !loop_adapt(&loop, SIMPSON_TOLERANCE * size) : !loop_double(&loop))
            return;
        done = settled(&loop, &s0, &size) || last;
    }

    struct point estimates[MAX_RANK];
    int count = 0;
    for (int i = estimate_roots(&loop, s0, size, x) - 1; i >= 0; i--)
        if (magnitude(x[i]) < 1.25) /* farther out they are artefacts of the quadrature */
            estimates[count++] = (struct point){loop.centre + radius * x[i], 1, 0, 0};
    locate(search, estimates, count, radius);
}
