/*
 * With n nodes on a circle, the trapezoidal rule gives a root at the relative place ρ the moments s_k =
 * ρ^k/(1 − ρⁿ). So any unknown root inside has |s_0| over ½, however few the nodes. Roots outside could
 * cancel that, but not s_1 and s_2 as well; they only keep the moments from vanishing, and then the nodes are
 * doubled. The same moments lead to any few roots that are inside or just outside, which are then deflated.
 */
#include "roots/truncated/quick_count.h"

#include "roots/moments/confirm.h"
#include "roots/moments/nodes.h"

#define FEWEST_NODES 8
#define MOST_NODES 64
#define MOMENTS_TESTED 3
#define VANISHED 0.004

/* From HOPELESS_NODES on, moments above HOPEFUL that lead to no root will not vanish with more nodes. */
#define HOPEFUL 0.25
#define HOPELESS_NODES 32

#define WIDER 1.03        /* than the region, so that a root on its edge is inside */
#define BRANCH_RADII 1.25 /* the least distance of the branch point from the centre */

#define PENCIL_NOISE 1e-3 /* a root whose weight in the moments is smaller does no harm */
#define WEIGHT_SLACK 0.3  /* by which a root's weight may differ from what its place implies */

/* F′/F at every `stride`th node of a circle. */
struct ring {
    double complex centre, arm; /* the arm runs from the centre to the first node */
    int stride;
    double complex slope[MOST_NODES];
};

static double complex node_of(const struct ring *ring, int j)
{
    return ring->centre + ring->arm * root_of_unity(j, MOST_NODES);
}

/* Evaluates the first nodes, or doubles them. False if F′/F is not finite at one. */
static bool add_nodes(struct search *search, struct ring *ring)
{
    double complex x[MOST_NODES], slope[MOST_NODES];
    int step = ring->stride ? ring->stride : MOST_NODES / FEWEST_NODES, first = ring->stride / 2;
    size_t n = 0;
    for (int j = first; j < MOST_NODES; j += step)
        x[n++] = node_of(ring, j);
    bool finite = search_integrand(search, n, x, slope, NULL);
    for (size_t i = 0; i < n; i++)
        ring->slope[first + (int)i * step] = slope[i];
    ring->stride = first ? first : step;
    return finite;
}

/* Sets the moments, with the known roots deflated. Returns the largest of those that are tested. */
static double take_moments(const struct search *search, const struct ring *ring, double complex s[MOMENTS])
{
    double largest = 0;
    for (int k = 0; k < MOMENTS; k++)
        s[k] = 0;
    for (int j = 0; j < MOST_NODES; j += ring->stride) {
        double complex x = node_of(ring, j),
                       term = (ring->slope[j] - known_slope(search, x)) * (x - ring->centre);
        for (int k = 0; k < MOMENTS; k++)
            s[k] += term * root_of_unity(j * k % MOST_NODES, MOST_NODES) * ring->stride / MOST_NODES;
    }
    for (int k = 0; k < MOMENTS_TESTED; k++)
        largest = is_finite(s[k]) ? larger(magnitude(s[k]), largest) : INFINITY;
    return largest;
}

/* Admits the roots that the moments lead to. Returns whether there were any. */
static bool find_roots(struct search *search, const struct ring *ring, const double complex s[MOMENTS])
{
    double complex place[MAX_RANK], weight[MAX_RANK];
    struct point estimates[MAX_RANK];
    int nodes = MOST_NODES / ring->stride, count = 0;
    int rank = nodes < MOMENTS ? 0 : retrieve_by_pencil(s, PENCIL_NOISE, place, weight);
    for (int i = 0; i < rank; i++) {
        double complex order = weight[i] * (1 - power(place[i], nodes));
        if (magnitude(place[i]) < BRANCH_RADII && creal(order) > 1 - WEIGHT_SLACK &&
            magnitude(order - rint(creal(order))) < WEIGHT_SLACK)
            estimates[count++] = (struct point){ring->centre + ring->arm * place[i], 1, 0, 0};
    }
    return confirm_estimates(search, estimates, count, magnitude(ring->arm)) > 0;
}

bool count_on_circle(struct search *search, const struct shape *region)
{
    const struct cut *cut = &search->function->domain.cut;
    double complex centre = box_centre(region->box), half = box_half(region->box);
    double radius =
        WIDER * (region->kind == SHAPE_ELLIPSE ? larger(creal(half), cimag(half)) : magnitude(half));
    if (is_half_plane(region) || search->derivative_free || search_exhausted(search) ||
        magnitude(centre - cut->branch) < BRANCH_RADII * radius ||
        ray_meets(cut->branch, direction(cut->angle), region->box))
        return false;
    search->chart = flat_chart(search->function, centre, cimag(root_at(search->function, centre).log_offset));
    centre -= search->chart.origin;
    gather_neighbours(search, (struct box){centre, centre}, 2 * DEFLATION_REACH * radius);
    struct ring ring = {.centre = centre, .arm = radius * OBLIQUE};
    while (ring.stride != 1 && add_nodes(search, &ring)) {
        double complex s[MOMENTS];
        double largest = take_moments(search, &ring, s);
        while (largest >= VANISHED && isfinite(largest) && !search_exhausted(search) &&
               find_roots(search, &ring, s))
            largest = take_moments(search, &ring, s);
        if (largest < VANISHED)
            return true;
        if (!(largest < HOPEFUL) && MOST_NODES / ring.stride >= HOPELESS_NODES)
            break;
    }
    return false;
}
