/*
 * An inclusion needs orders for two reasons. Waves: a medium with the transverse wavenumber κ can carry a
 * wave round a circle of radius a up to the order κa, and each such order may have a root of its own.
 * Neighbours: the series of a neighbour's near field converges as exp(−μm), where μ is the circle's bipolar
 * coordinate, and the error in a root is the square of that.
 */
#include "guide/holey/relation/orders.h"

#include "guide/holey/structure/extent.h"
#include "guide/holey/structure/nest.h"
#include "roots/truncated/truncation.h"

/* Level l keeps the neighbours' terms down to 10^−(FIRST_DIGITS·GROWTH^l). */
#define FIRST_DIGITS 2.5
#define GROWTH 1.4

/*
 * Touching circles have μ = 0, yet between dielectrics their series converge about as if the smaller had
 * this.
 */
#define LEAST_RATE 0.2

/* J_m(x) has fallen well off at m = x + TURNING_WIDTH·x^(1/3). */
#define TURNING_WIDTH 2.5

/*
 * Where the outgoing wave grows by exp(GROWING·|κa|^(1/3)) over the radius, Hankel functions have zeros, and
 * there are roots beside them, up to the order HANKEL_ORDERS·|κa|.
 */
#define GROWING 0.5
#define HANKEL_ORDERS 1.6

/*
 * The share of the lesser need that is added from the second full level on, so that each level has more
 * terms.
 */
#define LESSER_SHARE 0.25

#define LEAST_STEP 2 /* orders from one full level to the next; a single one may happen to matter little */
#define AS_NEAR 1.3
#define MOST_NEIGHBOURS 8

#define HALVINGS 30

#define ABSORBED_NEPERS 8.0 /* waves that are this much weaker absorb 1e-7 of the power */
#define NEAREST_SOURCE 0.1  /* in radii from a circle; from any nearer, the field counts as a neighbour's */

struct planner {
    const struct holey *holey;
    int level;
    double nepers; /* μ times the order that the level asks for */
    bool absorbs;  /* some medium does, and this level may give a mode its fields */
    double complex corner[4];
    double wave[MAX_CIRCLES], near[MAX_CIRCLES], matched[MAX_CIRCLES];
};

/* The largest Re κ in the region for a medium with this ε. For a lossy medium only Re ε counts. */
static double wavenumber(const struct planner *p, double density)
{
    double largest = 0;
    for (size_t i = 0; i < COUNT(p->corner); i++)
        largest = larger(creal(csqrt(p->holey->k * p->holey->k * density - p->corner[i])), largest);
    return largest;
}

static double density_of(const struct planner *p, int medium)
{
    return creal(holey_density(p->holey, medium));
}

/*
 * The n_eff² of the first mode of a film, from u = V cos u, if the media on both sides have the density
 * `outside`.
 */
static double film_density(double k, double thickness, double inside, double outside)
{
    if (inside <= outside)
        return inside;
    double half = k * thickness / 2, v = half * sqrt(inside - outside), low = 0, high = PI / 2;
    for (int i = 0; i < HALVINGS; i++) {
        double u = (low + high) / 2;
        *(u < v * cos(u) ? &low : &high) = u;
    }
    return inside - low * low / (half * half);
}

/*
 * The highest order of a plasmon on one circle: by its flat wavenumber, its curvature, and a film's two
 * faces.
 */
static double plasmon_order(const struct planner *p, int inside, int outside, double radius, double thickness)
{
    const struct holey *h = p->holey;
    if (!is_plasmonic(h, inside, outside))
        return 0;
    double complex a = holey_density(h, inside), b = holey_density(h, outside);
    double resonance = resonance_between(h, inside, outside);
    return radius * (wavenumber(p, magnitude(a * b / (a + b))) + 2 * log(resonance) / thickness) +
           (resonance - 1) / 2;
}

static double hankel_order(const struct planner *p, double radius)
{
    const struct holey *h = p->holey;
    double order = 0;
    for (size_t i = 0; i < COUNT(p->corner); i++) {
        double complex offset = p->corner[i] - h->k * h->k * holey_density(h, 0);
        double complex x = radius * cexp(log_near(offset, h->cut + PI) / 2);
        if (-creal(x) > GROWING * cbrt(larger(magnitude(x), 1)))
            order = larger(HANKEL_ORDERS * magnitude(x), order);
    }
    return order;
}

static double past_turning(double x)
{
    return x + TURNING_WIDTH * cbrt(x);
}

/* The scout leaves out the waves that run round thin walls, which have the highest orders. */
static double wave_order(const struct planner *p, int i, bool guided)
{
    const struct holey *h = p->holey;
    const struct inclusion *own = &h->inclusion[i];
    double radius = outer_circle(h, i)->radius;
    double order = inner_circle(h, i)->radius * wavenumber(p, density_of(p, inner_circle(h, i)->medium));
    order = has_children(h, i) ? past_turning(order) : order;
    if (i > 0 || own->end < h->inclusions)
        order = larger(radius * wavenumber(p, density_of(p, own->host)), order);
    if (own->parent == NO_INCLUSION && !guided)
        order = larger(hankel_order(p, radius), order);
    for (const struct holey_circle *c = outer_circle(h, i); c <= inner_circle(h, i); c++) {
        int outside = medium_outside(h, i, (int)(c - h->interface));
        bool is_shell =
            c < inner_circle(h, i) || (has_children(h, i) && are_concentric(c, outer_circle(h, i + 1)));
        double thickness = is_shell ? c->radius - c[1].radius : INFINITY;
        order = larger(plasmon_order(p, c->medium, outside, c->radius, thickness), order);
        if (c < inner_circle(h, i) && p->level != SCOUT_LEVEL) {
            double beside = larger(density_of(p, outside), density_of(p, c[1].medium));
            double film = film_density(h->k, thickness, density_of(p, c->medium), beside);
            order = larger(c->radius * wavenumber(p, film), order);
        }
    }
    return order;
}

/*
 * A field that decays as exp(−wx) from a source d from a circle's centre has orders there that fall as
 * exp(−m²/2wL), where 1/L = |1/a − 1/d|. Far from the core they do not move the root, so its convergence says
 * nothing of them. But a tiny loss is found from the power that they absorb.
 */
static double absorbing_order(const struct planner *p, int medium, double a, double d)
{
    double decay2 = 0, length = a * d / larger(fabs(d - a), NEAREST_SOURCE * a);
    if (!p->absorbs || density_of(p, medium) < 0)
        return 0;
    for (size_t i = 0; i < COUNT(p->corner); i++)
        decay2 = larger(creal(p->corner[i]) - p->holey->k * p->holey->k * density_of(p, medium), decay2);
    return sqrt(2 * ABSORBED_NEPERS * sqrt(decay2) * length);
}

/* Two circles that face each other across one medium. A parent's is its innermost, and holds the other. */
static void add_pair(struct planner *p, const int inclusion[2], const struct holey_circle *const circle[2],
                     bool nested)
{
    double d = magnitude(circle[0]->centre - circle[1]->centre),
           a[2] = {circle[0]->radius, circle[1]->radius}, rate[2];
    double gap = larger(nested ? a[0] - a[1] - d : d - a[0] - a[1], 0);
    for (int s = 0; s < 2; s++)
        rate[s] = acosh(larger(fabs(d * d + a[s] * a[s] - a[!s] * a[!s]) / (2 * d * a[s]), 1));
    for (int s = 0; s < 2; s++) {
        int own = inclusion[s];
        double least = LEAST_RATE * smaller(a[0], a[1]) / a[s];
        p->near[own] = larger(p->nepers / larger(rate[s], least), p->near[own]);
        /* A wave round the other circle, if it crosses the gap, has the same wavenumber along this one. */
        p->matched[own] =
            larger(a[s] * smaller(p->wave[inclusion[!s]] / a[!s], p->nepers / gap), p->matched[own]);
        if (!nested || s == 0)
            p->matched[own] =
                larger(absorbing_order(p, p->holey->inclusion[inclusion[1]].host, a[s], d), p->matched[own]);
    }
}

static void add_neighbours(struct planner *p, int i)
{
    const struct holey *h = p->holey;
    int parent = h->inclusion[i].parent;
    if (parent != NO_INCLUSION && !are_concentric(inner_circle(h, parent), outer_circle(h, i)))
        add_pair(p, (int[]){parent, i},
                 (const struct holey_circle *[]){inner_circle(h, parent), outer_circle(h, i)}, true);
    for (int j = parent + 1; j < i; j = h->inclusion[j].end)
        add_pair(p, (int[]){j, i}, (const struct holey_circle *[]){outer_circle(h, j), outer_circle(h, i)},
                 false);
}

static void raise_to(int *order, double wanted)
{
    *order = (int)smaller(larger(wanted, *order), MOST_ORDERS);
}

/*
 * A concentric parent and child share their orders, as far as a wave of that order reaches from one to the
 * other.
 */
static void share_concentric(const struct planner *p, int child, int *orders)
{
    const struct holey *h = p->holey;
    int parent = h->inclusion[child].parent;
    if (parent == NO_INCLUSION || !are_concentric(inner_circle(h, parent), outer_circle(h, child)))
        return;
    double reach = larger(p->wave[parent], p->wave[child]) + 2 + p->level +
                   p->nepers / log(inner_circle(h, parent)->radius / outer_circle(h, child)->radius);
    raise_to(&orders[parent], smaller(orders[child], reach));
    raise_to(&orders[child], smaller(orders[parent], reach));
}

/* How many inclusions lie about as near to this one as the nearest, or inside it. */
static int count_neighbours(const struct holey *h, int i)
{
    int parent = h->inclusion[i].parent, count = 0;
    double nearest = INFINITY;
    for (int pass = 0; pass < 2; pass++)
        for (int j = parent + 1; j < children_end(h, parent); j = h->inclusion[j].end) {
            double apart =
                j == i ? INFINITY : magnitude(outer_circle(h, j)->centre - outer_circle(h, i)->centre);
            nearest = smaller(apart, nearest);
            count += pass && apart < AS_NEAR * nearest;
        }
    for (int j = i + 1; j < children_end(h, i); j = h->inclusion[j].end)
        count++;
    return count;
}

/*
 * What the level adds to the orders of the waves. A mode of a core that has N neighbours round it may have
 * only every Nth order there, and exactly so at the centre of a symmetric fiber. A level must add that many,
 * or its root would not move, and would seem to have converged.
 */
static int added_orders(const struct planner *p, int i)
{
    const struct holey *h = p->holey;
    if (h->inclusion[i].central && h->turns)
        return h->turns * p->level;
    bool is_core = wavenumber(p, density_of(p, inner_circle(h, i)->medium)) * inner_circle(h, i)->radius > 1;
    int step =
        is_core && p->level > FIRST_FULL_LEVEL ? (int)smaller(count_neighbours(h, i), MOST_NEIGHBOURS) : 1;
    return p->level == SCOUT_LEVEL
               ? 0
               : 1 + (step > LEAST_STEP ? step : LEAST_STEP) * (p->level - FIRST_FULL_LEVEL);
}

void choose_orders(const struct holey *h, int level, const struct shape *region, int *orders)
{
    struct planner p = {h, level, .nepers = FIRST_DIGITS * pow(GROWTH, level) * log(10) / 2,
                        .absorbs = level > FIRST_FULL_LEVEL && holey_loss(h) != LOSSLESS};
    struct box box = region->box;
    for (int i = 0; i < 4; i++)
        p.corner[i] = is_half_plane(region)
                          ? creal(box.lo)
                          : CMPLX(creal(i % 2 ? box.lo : box.hi), cimag(i / 2 ? box.lo : box.hi));
    for (int i = 0; i < h->inclusions; i++)
        p.wave[i] = wave_order(&p, i, is_half_plane(region));
    for (int i = 0; i < h->inclusions; i++)
        add_neighbours(&p, i);
    for (int i = 0; i < h->inclusions; i++) {
        double wave = larger(p.wave[i], p.matched[i]),
               lesser = level > FIRST_FULL_LEVEL ? smaller(wave, p.near[i]) : 0;
        orders[i] = 0;
        raise_to(&orders[i],
                 larger(wave + 2 + added_orders(&p, i), p.near[i] + level) + LESSER_SHARE * lesser);
    }
    for (int i = 0; i < 2 * h->inclusions; i++)
        share_concentric(&p, i < h->inclusions ? i : 2 * h->inclusions - 1 - i, orders);
    for (int i = 0; i < h->inclusions; i++) { /* rounding must not make images differ */
        int own = h->inclusion[i].original, image = h->inclusion[h->inclusion[i].mirrored].original;
        raise_to(&orders[own], orders[image]);
    }
    for (int i = 0; i < h->inclusions; i++)
        orders[i] = orders[h->inclusion[i].original];
}
