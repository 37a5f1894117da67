#include "roots/count/rectangle_quadrature.h"

#include "roots/contour/fence.h"
#include "roots/moments/confirm.h"

#define MAX_DEPTH 56  /* halvings, after which a panel is below rounding */
#define PROBE_EVERY 4 /* halvings between attempts to find a root that lies on the edge */

/*
 * If NOISE_HALVINGS halvings in a row fail to reduce an error below NOISE_LIMIT, that error is put down to
 * rounding in the function, and accepted.
 */
#define NOISE_HALVINGS 3
#define NOISE_LIMIT 1e-4

#define ROOT_NOISE 64   /* roundings by which a deflated root may be out of place */
#define LONGEST_PANEL 8 /* a panel may be this many times as long as its distance from a fence's hole */

struct edge_sum {
    struct search *search;
    struct panels *panels;
    struct moments *moments;
    double tolerance, sign; /* sign is −1 on the edges that the anticlockwise contour runs backwards */
    int count;              /* of the moments */
    bool outdated;          /* a root was found on the way, so the sum so far is void */
};

static double knot_between(const struct search *search, double complex a, double complex b)
{
    return search->chart.logarithmic ? search->function->domain.type->knot(search, a, b) : NAN;
}

double complex dividing_point(const struct search *search, double complex a, double complex b)
{
    double knot = knot_between(search, a, b);
    return isnan(knot) ? a + (b - a) * OFF_CENTRE : CMPLX(knot, cimag(a));
}

static bool fetch(struct edge_sum *sum, double complex a, double complex b, struct piece *piece)
{
    const struct panel *panel =
        search_exhausted(sum->search) ? NULL : panel_get(sum->panels, sum->search, a, b);
    if (panel)
        panel_deflate(sum->search, panel, piece);
    return panel != NULL;
}

/* Adds a piece to the moments. */
EACH_WIDTH static void accept(struct edge_sum *sum, const struct piece *piece)
{
    struct moments *m = sum->moments;
    double per_radius = 1 / m->radius;
    struct at_nodes term = piece->term, x;
    for (int i = 0; i < PANEL_NODES; i++)
        set_node(&x, i, (at_node(&piece->x, i) - m->centre) * per_radius);
    for (int k = 0; k < sum->count; k++) {
        if (k > 0)
            for (int i = 0; i < PANEL_NODES; i++)
                set_node(&term, i, times(at_node(&term, i), at_node(&x, i)));
        m->s[k] += sum->sign * sum_of(&term);
    }
    m->error += piece->error;
}

/*
 * Looks for a root on or beside a piece that will not converge. Once that root is deflated, it no longer
 * spoils the quadrature, and it does not matter which side of the edge it is on.
 */
static bool probe(struct edge_sum *sum, const struct piece *piece)
{
    struct panel *panel = panel_get(sum->panels, sum->search, piece->a, piece->b);
    if (!panel || panel->probed || !panel->finite)
        return false;
    panel->probed = true;
    struct point estimate = {piece_peak(piece), 1, 0, 0};
    bool found = confirm_estimates(sum->search, &estimate, 1, 2 * magnitude(piece->b - piece->a)) > 0;
    sum->outdated |= found;
    return found;
}

/*
 * Whether a piece's error is only rounding. Within a fence, edges run very close to branch points, and so to
 * any root on their cuts, where rounding is large.
 */
static bool is_rounding(const struct edge_sum *sum, const struct piece *piece)
{
    const struct fence *fence = sum->search->function->domain.fence;
    if (!fence || !(piece->error < 10 * NOISE_LIMIT))
        return false;
    return piece->error * magnitude(piece->b - piece->a) < ROOT_NOISE * DBL_EPSILON * magnitude(piece->a) ||
           piece->error <
               smaller(4 * fence_clearance(fence, (struct box){piece->a, piece->b}).noise, NOISE_LIMIT);
}

static bool can_be_halved(const struct piece *piece, int depth)
{
    /* One value that is not finite may be a removable singularity, which a few halvings step off. */
    return !piece->jumps && depth < MAX_DEPTH && (isfinite(piece->error) || depth <= 3) &&
           !(magnitude(piece->b - piece->a) < ROOT_NOISE * DBL_EPSILON * magnitude(piece->a));
}

/* Whether a small error has failed to fall when the piece was halved, which is the mark of rounding. */
static bool has_stalled(const struct piece *whole, const struct piece halves[2])
{
    return larger(whole->error, halves[0].error + halves[1].error) < NOISE_LIMIT &&
           smaller(halves[0].error, halves[1].error) > whole->error / 8;
}

static enum outcome integrate_piece(struct edge_sum *sum, const struct piece *piece, int depth, int stalls);

/* `stalls` is how many halvings in a row have stalled before this one. */
static enum outcome integrate_halves(struct edge_sum *sum, const struct piece *piece, int depth, int stalls)
{
    struct piece halves[2];
    double complex middle = dividing_point(sum->search, piece->a, piece->b);
    if (!fetch(sum, piece->a, middle, &halves[0]) || !fetch(sum, middle, piece->b, &halves[1]))
        return EXHAUSTED;
    stalls = has_stalled(piece, halves) ? stalls + 1 : 0;
    size_t known = sum->search->root_count;
    enum outcome outcome = integrate_piece(sum, &halves[0], depth + 1, stalls);
    /* A root that was found on the first half must be deflated from the second. */
    if (outcome == MEASURED && known != sum->search->root_count && !fetch(sum, middle, piece->b, &halves[1]))
        return EXHAUSTED;
    return outcome == MEASURED ? integrate_piece(sum, &halves[1], depth + 1, stalls) : outcome;
}

static enum outcome integrate_piece(struct edge_sum *sum, const struct piece *piece, int depth, int stalls)
{
    if (stalls == NOISE_HALVINGS || piece->error <= sum->tolerance || is_rounding(sum, piece)) {
        accept(sum, piece);
        return MEASURED;
    }
    if (!can_be_halved(piece, depth))
        return isfinite(piece->error) ? JUMPS : OVERFLOWED;
    if (depth > 0 && depth % PROBE_EVERY == 0 && piece->error > NOISE_LIMIT && probe(sum, piece))
        return MEASURED;
    return integrate_halves(sum, piece, depth, stalls);
}

/*
 * Before evaluating anything, divides the edge at the domain's knots, and wherever it is long for its
 * distance from a hole.
 */
static enum outcome integrate_edge(struct edge_sum *sum, double complex a, double complex b)
{
    const struct fence *fence = sum->search->function->domain.fence;
    if (!isnan(knot_between(sum->search, a, b)) ||
        (fence && magnitude(b - a) > LONGEST_PANEL * fence_clearance(fence, (struct box){a, b}).distance)) {
        double complex middle = dividing_point(sum->search, a, b);
        enum outcome outcome = integrate_edge(sum, a, middle);
        return outcome == MEASURED ? integrate_edge(sum, middle, b) : outcome;
    }
    struct piece piece;
    return fetch(sum, a, b, &piece) ? integrate_piece(sum, &piece, 0, 0) : EXHAUSTED;
}

enum outcome rectangle_moments(struct search *search, struct panels *panels, struct box cell,
                               double tolerance, int count, struct moments *moments)
{
    *moments = (struct moments){.centre = box_centre(cell), .radius = magnitude(box_half(cell))};
    struct edge_sum sum = {search, panels, moments, tolerance, 1, count, false};
    double complex right = CMPLX(creal(cell.hi), cimag(cell.lo)),
                   left = CMPLX(creal(cell.lo), cimag(cell.hi));
    const double complex edges[4][2] = {{cell.lo, right}, {right, cell.hi}, {left, cell.hi}, {cell.lo, left}};
    enum outcome outcome = MEASURED;
    for (int e = 0; e < 4 && outcome == MEASURED; e++) {
        sum.sign = e < 2 ? 1 : -1;
        outcome = integrate_edge(&sum, edges[e][0], edges[e][1]);
    }
    return sum.outdated && outcome != EXHAUSTED ? OUTDATED : outcome;
}
