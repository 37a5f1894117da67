#include "guide/layered/modes/core_mode.h"

#include "guide/layered/relation/integrals.h"
#include "guide/layered/stack/wkb.h"

#include <stdlib.h>

/* Limits on Re γa in the core. A steep wave that leaks fast mixes the families, so its rings give no name. */
#define MOST_GROWTH 3.0
#define MOST_STEEP_GROWTH 0.5
#define STEEP 0.3         /* |γ/β| */
#define MOST_MISMATCH 0.5 /* radians */

/*
 * The nth mode has a WKB phase of (n − ¼)π if its field vanishes at the core's edge. In a hollow core the
 * phase lies on either side of that. In a dense core it lies below, and past cutoff below (n − ¾)π. Adding
 * these to phase/π puts each range midway between two whole numbers.
 */
#define HOLLOW_SHIFT (-0.25)
#define DENSE_SHIFT 0.15

/* Whether the field oscillates in medium i, and is not evanescent. */
static bool waves_in(const struct stack *stack, int i)
{
    return norm2(stack->k) * stack_densest(stack, i) > creal(stack->beta * stack->beta);
}

/*
 * The layers inside the first barrier that the wave must tunnel through, or with none, the innermost medium.
 */
static int core_layers(const struct stack *stack)
{
    int same = 1;
    for (int i = 1; i < stack->layers; i++)
        if (waves_in(stack, i - 1) && !waves_in(stack, i))
            return i;
    while (same < stack->layers && !stack->layer[same].medium.grading &&
           stack_density(stack, same) == stack_density(stack, 0))
        same++;
    return same;
}

/* Whether a wave of this angular order oscillates in medium i at the radius r. */
static bool circulates_at(const struct stack *stack, int i, double order, double r)
{
    struct medium here = medium_at(&stack->layer[i].medium, r);
    return norm2(stack->k * r) * medium_densest(&here) > order * order;
}

/* The same as core_layers for a resonance with β = 0, whose barrier is centrifugal. With none, it is every
 * layer. */
static int gallery_layers(const struct stack *stack, double order)
{
    int i = 1;
    while (i < stack->layers && !(circulates_at(stack, i - 1, order, stack->layer[i - 1].radius) &&
                                  !circulates_at(stack, i, order, stack->layer[i - 1].radius)))
        i++;
    while (i > 1 && media_are_equal(&stack->layer[i - 1].medium, &stack_background(stack)->medium) &&
           !has_sheet(&stack->layer[i - 1]))
        i--;
    return i;
}

/*
 * Whether the mode radiates, and is not one of the roots beside the zeros of the Hankel function. Those have
 * |w| < m + 2, and fields that grow at once outside the fiber.
 */
static bool radiates(const struct layered_mode *mode)
{
    double complex w = mode->gamma[mode->stack.layers] * stack_radius(&mode->stack);
    return fabs(cimag(mode->log_gamma)) <= 0.75 * PI &&
           (magnitude(w) > abs(mode->stack.m) + 2 || creal(w) > -1);
}

/* Whether most of the power inside the last interface, or with β = 0 of |E|², is in the first so many layers.
 */
static bool lives_in(const struct layered_mode *mode, int layers)
{
    struct integrals inside = {0}, outside = {0};
    for (int i = 0; i < mode->stack.layers && layers < mode->stack.layers; i++)
        if (!integrate_medium(mode, i, INFINITY, i < layers ? &inside : &outside))
            return false;
    return mode->stack.beta == 0 ? inside.square >= outside.square : fabs(inside.flux) >= fabs(outside.flux);
}

/* A slab's core is the film with the most power, and if it is dense, its neighbours as far as a barrier. */
static int film_mode_rank(const struct layered_mode *mode)
{
    const struct stack *stack = &mode->stack;
    double flux[MAX_MEDIA] = {0}, total = 0, inside = 0;
    int best = 0;
    for (int i = 1; i < stack->layers; i++) {
        struct integrals sums = {0};
        total += flux[i] = integrate_medium(mode, i, INFINITY, &sums) ? fabs(sums.flux) : NAN;
        best = flux[i] > flux[best] && waves_in(stack, i) ? i : best;
    }
    if (best == 0 || !(creal(stack->beta * stack->beta) > 0))
        return 0;
    bool hollow =
        stack_densest(stack, best) < smaller(stack_densest(stack, best - 1), stack_densest(stack, best + 1));
    int first = best, end = best + 1;
    while (!hollow && first > 1 && waves_in(stack, first - 1))
        first--;
    while (!hollow && end < stack->layers && waves_in(stack, end))
        end++;
    for (int i = first; i < end; i++)
        inside += flux[i];
    double turns = wkb_phase(stack, first, end, 0, creal(stack->beta * stack->beta), true) / PI;
    bool rings = stack->layer[best].medium.grading ||
                 fabs(creal(mode->gamma[best])) * stack->layer[best].thickness < MOST_STEEP_GROWTH * 2;
    return inside > total / 2 && rings ? (int)(hollow ? rint(turns) : ceil(turns + DENSE_SHIFT)) : 0;
}

int core_mode_rank(const struct layered_mode *mode, enum mode_family family)
{
    const struct stack *stack = &mode->stack;
    if (stack->conductor[OUTER] && stack->geometry->has_axis)
        return 0;
    if (stack->geometry->has_substrate)
        return film_mode_rank(mode);
    bool closed = !stack->geometry->has_axis;
    double order = closed             ? stack->m + stack->geometry->order_shift
                   : stack->beta == 0 ? abs(stack->m)
                                      : scalar_order(family, stack->m);
    int layers = closed || stack->beta == 0 ? gallery_layers(stack, order) : core_layers(stack);
    const struct layer *last = &stack->layer[layers - 1];
    double complex gamma =
        last->medium.grading
            ? 0
            : csqrt(stack->beta * stack->beta - stack->k * stack->k * stack_density(stack, layers - 1));
    double limit = magnitude(gamma) < STEEP * magnitude(stack->beta) ? MOST_GROWTH : MOST_STEEP_GROWTH;
    if (order < 0 || stack_is_conductor(stack, layers - 1) || !(stack->conductor[OUTER] || radiates(mode)) ||
        !waves_in(stack, layers - 1) ||
        (!last->medium.grading && fabs(creal(gamma)) * last->radius > limit) || !lives_in(mode, layers))
        return 0;
    double phase = wkb_phase(stack, stack->conductor[INNER], layers, order, creal(stack->beta * stack->beta),
                             family == TM);
    /* A hybrid mode of an anisotropic core has the rings of two waves, which must nearly agree. */
    if ((family == HE || family == EH) && fabs(wkb_phase(stack, stack->conductor[INNER], layers, order,
                                                         creal(stack->beta * stack->beta), true) -
                                               phase) > MOST_MISMATCH)
        return 0;
    bool hollow = stack_densest(stack, layers - 1) < stack_densest(stack, layers);
    return (int)ceil(phase / PI + (hollow ? HOLLOW_SHIFT : DENSE_SHIFT));
}
