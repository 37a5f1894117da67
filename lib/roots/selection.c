#include "roots/selection.h"

#include "roots/contour/chain.h"
#include "roots/domain/membership.h"
#include "roots/truncated/truncation.h"

#include <stdlib.h>

#define SPARE 2        /* the first region is sized for this many more roots than are wanted */
#define MOST_ROUNDS 60 /* with no root in sight, these widen a disc 1e36 times */

#define GENTLE_GROWTH 1.4

/*
 * A truncated function's count is far quicker in a disc that reaches only this share of the way to the branch
 * point. So the disc stops there once, unless that would be less than LEAST_GROWTH.
 */
#define CLEAR_OF_BRANCH 0.7
#define LEAST_GROWTH 1.1

/*
 * Roots may crowd between a target for sqrt(z)/k and zero, and a disc that overshoots must count them all. So
 * until it reaches z = 0, it grows by at most this share of its centre at a time.
 */
#define LONGEST_STRIDE 0.1

#define SCOUTING_ROUNDS 24
/* What a scouted region is widened by, as a share of it and of the function's own scale. */
#define FIT_MARGIN 0.1

#define FIRST_DISC 1e-6 /* the scale of the first disc over |target|, if the function has none of its own */
#define ON_AXIS 1e-12   /* of Re z: a smaller Im z may be rounding */

/* z in the plane of the target: the effective index sqrt(z)/k, or z itself. */
static double complex place_of(const struct selection *s, double complex z)
{
    return s->k != 0 ? csqrt(z + CMPLX(0, 0)) / s->k : z;
}

/*
 * A root's distance from the target. If z is negative and its imaginary part is lost in rounding, sqrt(z) may
 * have either sign, and the nearer is taken.
 */
static double distance(const struct selection *s, const struct root *root)
{
    double complex n = place_of(s, root->z);
    bool either = s->k != 0 && creal(root->z) < 0 &&
                  fabs(cimag(root->z)) <= 4 * root->error + ON_AXIS * -creal(root->z);
    return smaller(magnitude(n - s->target), either ? magnitude(conj(n) - s->target) : INFINITY);
}

/* A disc in z that holds all within ρ = reach of the target X: |n − X| ≤ ρ implies |n² − X²| ≤ 2|X|ρ + ρ². */
static struct shape disc_for(const struct selection *s, double reach)
{
    if (s->k == 0)
        return disc(s->target, reach);
    return disc(s->k * s->k * s->target * s->target,
                s->k * s->k * reach * (2 * magnitude(s->target) + reach));
}

/* The inverse of disc_for: the reach for which the disc has this radius. */
static double reach_of(const struct selection *s, double radius)
{
    double size = magnitude(s->target), scaled = radius / (s->k * s->k);
    return s->k == 0 ? radius : scaled / (size + sqrt(size * size + scaled));
}

struct box index_window_box(const struct selection *s)
{
    double x[2] = {larger(creal(s->indices.lo), 0), creal(s->indices.hi)},
           y[2] = {cimag(s->indices.lo), cimag(s->indices.hi)};
    double least_y = cimag(box_nearest(s->indices, 0)), most_y = larger(-y[0], y[1]), k2 = s->k * s->k;
    return (struct box){k2 * CMPLX(x[0] * x[0] - most_y * most_y, 2 * smaller(x[0] * y[0], x[1] * y[0])),
                        k2 * CMPLX(x[1] * x[1] - least_y * least_y, 2 * larger(x[0] * y[1], x[1] * y[1]))};
}

/* The part of the half-plane that is expected to hold `count` roots. */
static struct shape part_holding(const struct function *function, double count)
{
    return half_plane_from(function, creal(function->domain.half_plane.level(function, count)));
}

struct shape selection_start(const struct function *function, const struct selection *s)
{
    if (!s->near)
        return part_holding(function, (double)s->count + SPARE);
    double unit = unfolds(function) || has_half_plane(function) ? exp(function->domain.log_scale)
                                                                : FIRST_DISC * magnitude(s->target);
    return disc_for(s, reach_of(s, unit > 0 ? 4 * unit : FIRST_DISC));
}

/* How many of the roots found so far belong to the region, and are nearer the target than any outside it. */
static size_t count_sure(struct search *search, const struct selection *s, const struct shape *region)
{
    size_t count = 0;
    double reach = reach_of(s, creal(box_half(region->box)));
    for (size_t i = 0; i < search->root_count; i++) {
        struct root root = search->roots[i];
        if (root.order > 0 && (!s->near || distance(s, &root) < reach) && root_belongs(search, &root, region))
            count += (size_t)root.order;
    }
    return count;
}

/*
 * The factor by which a disc is widened. A truncated function's cost, and the rounding in its growing waves,
 * rise so fast with the disc that more and smaller steps are cheaper.
 */
static double growth_for(const struct function *function, const struct selection *s, struct box box,
                         size_t found)
{
    double radius = creal(box_half(box));
    if (is_truncated(function)) {
        double clear = CLEAR_OF_BRANCH * magnitude(box_centre(box) - function->domain.cut.branch) / radius;
        return smaller(found ? GENTLE_GROWTH : 2, clear > LEAST_GROWTH ? clear : INFINITY);
    }
    double usual = 2 * found < s->count ? 4 : 2, stride = LONGEST_STRIDE * magnitude(box_centre(box));
    return s->k != 0 && radius < magnitude(box_centre(box)) ? smaller(usual, 1 + stride / radius) : usual;
}

/* Widens the region until it holds enough roots, but at most `rounds` times. */
static void widen(struct search *search, const struct selection *s, struct shape *region, int rounds)
{
    const struct function *function = search->function;
    double wanted = (double)s->count + SPARE;
    for (int round = 0;; round++) {
        search->function->domain.type->count(search, region);
        size_t found = count_sure(search, s, region);
        if (found >= s->count || search->gap_count || search->out_of_memory ||
            region->kind == SHAPE_HALF_PLANE)
            return;
        double radius =
            larger(creal(box_half(region->box)), DBL_MIN) * growth_for(function, s, region->box, found);
        wanted *= 2;
        struct shape wider = s->near ? disc_for(s, reach_of(s, radius)) : part_holding(function, wanted);
        if (round == rounds ||
            (s->near && larger(magnitude(wider.box.lo), magnitude(wider.box.hi)) > s->farthest)) {
            search_give_up(search, wider.box,
                           "there are too few roots in the widest region that was searched");
            return;
        }
        *region = wider;
    }
}

static bool in_window(const struct selection *s, const struct root *root)
{
    if (s->window == RESONANCE_WINDOW)
        return fabs(cimag(root->z)) <= creal(root->z) / (2 * s->least_q) + 2 * root->error;
    if (s->window == NO_WINDOW)
        return true;
    double complex n = place_of(s, root->z);
    double error = 4 * root->error + 8 * DBL_EPSILON * magnitude(root->z);
    double slack = error / (s->k * (s->k * magnitude(n) + sqrt(error)) + DBL_MIN);
    struct shape window = {SHAPE_BOX, s->indices};
    return shape_holds(&window, n, slack) || (creal(n) <= slack && shape_holds(&window, -n, slack));
}

struct ranked {
    double distance;
    struct root root;
};

static int by_distance(const void *first, const void *second)
{
    const struct ranked *a = first, *b = second;
    return a->distance != b->distance ? (a->distance > b->distance ? 1 : -1)
                                      : root_compare(&a->root, &b->root, true);
}

/*
 * Keeps the first s->count roots. A root of order n counts as n, and is kept whole. Returns the distance of
 * the last from the target, or infinity if there are too few.
 */
static double keep_first(struct search *search, const struct selection *s)
{
    struct ranked *all = malloc((search->root_count + 1) * sizeof *all);
    size_t kept = 0, orders = 0;
    search->out_of_memory |= !all;
    if (!all)
        return INFINITY;
    for (size_t i = 0; i < search->root_count; i++)
        all[i] = (struct ranked){s->near ? distance(s, &search->roots[i]) : 0, search->roots[i]};
    qsort(all, search->root_count, sizeof *all, by_distance);
    for (; kept < search->root_count && orders < s->count; kept++) {
        search->roots[kept] = all[kept].root;
        orders += (size_t)all[kept].root.order;
    }
    search->root_count = kept;
    double last = kept > 0 && orders >= s->count ? all[kept - 1].distance : INFINITY;
    free(all);
    return last;
}

/* Shrinks the region to a little more than the roots that are wanted, if enough have been found. */
static void fit_region(struct search *search, const struct selection *s, struct shape *region)
{
    double last = keep_first(search, s), unit = exp(search->function->domain.log_scale);
    if (isinf(last))
        return;
    double radius = creal(box_half(disc_for(s, last).box)),
           left = creal(search->roots[search->root_count - 1].z);
    *region = s->near ? disc_for(s, reach_of(s, (1 + FIT_MARGIN) * radius + FIT_MARGIN * unit))
                      : half_plane_from(search->function, left - FIT_MARGIN * unit);
}

/* A truncated function is costly to count in full, so its region is sized by scouting first. */
void selection_grow(struct search *search, const struct selection *s, struct shape *region)
{
    if (!s->near)
        *region = selection_start(search->function, s);
    if (is_truncated(search->function)) {
        struct search scout = search_delegate(search, search->function, 0);
        struct shape seen = *region;
        scout.scouting = true;
        widen(&scout, s, &seen, SCOUTING_ROUNDS);
        search_keep(&scout, &seen, 1);
        fit_region(&scout, s, region);
        search_absorb(search, &scout);
    }
    widen(search, s, region, MOST_ROUNDS);
}

void selection_keep(struct search *search, const struct selection *s)
{
    size_t kept = 0;
    for (size_t i = 0; i < search->root_count; i++)
        if (in_window(s, &search->roots[i]))
            search->roots[kept++] = search->roots[i];
    search->root_count = kept;
    double last = s->count ? keep_first(search, s) : INFINITY;
    if (!s->near || isinf(last))
        return;
    struct shape needed = disc_for(s, last);
    kept = 0;
    for (size_t i = 0; i < search->gap_count; i++)
        if (shape_meets(&needed, search->gaps[i].box))
            search->gaps[kept++] = search->gaps[i];
    search->gap_count = kept;
}
