/*
 * With n nodes on a circle, the trapezoidal rule gives a root at the relative place ρ the moments s_k =
 * ρ^k/(1 − ρⁿ). So any unknown root inside has |s_0| over ½, however few the nodes. Roots outside could
 * cancel that, but not s_1 and s_2 as well; they only keep the moments from vanishing, and then the nodes are
 * doubled.
 */
#include "roots/truncated/quick_count.h"

#include "roots/moments/deflation.h"
#include "roots/moments/nodes.h"

#define FEWEST_NODES 8
#define MOST_NODES 32
#define MOMENTS_TESTED 3
#define VANISHED 0.004
#define HOPEFUL 0.25 /* larger moments would not vanish with twice the nodes */

#define WIDER 1.03        /* than the region, so that a root on its edge is inside */
#define BRANCH_RADII 1.25 /* the least distance of the branch point from the centre */

/* The largest of the first moments, from the terms at every `stride`th node. */
static double largest_moment(const double complex *terms, int stride)
{
    double largest = 0;
    for (int k = 0; k < MOMENTS_TESTED; k++) {
        double complex sum = 0;
        for (int j = 0; j < MOST_NODES; j += stride)
            sum += terms[j] * root_of_unity(j * k % MOST_NODES, MOST_NODES);
        largest = larger(magnitude(sum) * stride / MOST_NODES, largest);
    }
    return largest;
}

bool holds_nothing_new(struct search *search, const struct shape *region)
{
    const struct cut *cut = &search->function->domain.cut;
    double complex centre = box_centre(region->box), half = box_half(region->box), terms[MOST_NODES];
    double radius =
        WIDER * (region->kind == SHAPE_ELLIPSE ? larger(creal(half), cimag(half)) : magnitude(half));
    if (is_half_plane(region) || search->derivative_free || search_exhausted(search) ||
        magnitude(centre - cut->branch) < BRANCH_RADII * radius ||
        ray_meets(cut->branch, direction(cut->angle), region->box))
        return false;
    search->chart = flat_chart(search->function, centre, cimag(root_at(search->function, centre).log_offset));
    centre -= search->chart.origin;
    gather_neighbours(search, (struct box){centre, centre}, 2 * DEFLATION_REACH * radius);
    double largest = 0;
    for (int nodes = FEWEST_NODES; nodes <= MOST_NODES && largest < HOPEFUL; nodes *= 2) {
        double complex x[MOST_NODES], slope[MOST_NODES];
        int stride = MOST_NODES / nodes, first = nodes == FEWEST_NODES ? 0 : stride,
            step = first ? 2 * stride : stride;
        size_t n = 0;
        for (int j = first; j < MOST_NODES; j += step)
            x[n++] = centre + radius * OBLIQUE * root_of_unity(j, MOST_NODES);
        if (!search_integrand(search, n, x, slope, NULL))
            return false;
        for (size_t i = 0; i < n; i++)
            terms[first + (int)i * step] = (slope[i] - known_slope(search, x[i])) * (x[i] - centre);
        largest = largest_moment(terms, stride);
        if (largest < VANISHED)
            return true;
    }
    return false;
}
