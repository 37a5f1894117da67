/* Integrals of a mode over the cross-section, by Gauss's rule. */
#pragma once

#include "guide/layered/relation/layered_fields.h"
#include "guide/layered/stack/bend.h"

/*
 * Adds medium i, and the loss in any sheet at its end. The background goes out to `end`, or if that is
 * infinite stops where the field no longer counts; beside a slab it is left out unless it decays. False if it
 * would take too many panels.
 */
bool integrate_medium(const struct layered_mode *mode, int i, double end, struct integrals *total);

/*
 * The same, and passes the field at each node, with that node's area, to `add` for sums of its own. They may
 * be of the second degree in the field, or but for a slab's half-spaces of the fourth.
 */
struct field_sum {
    void (*add)(void *context, int medium, double r, double area, const double complex *field);
    void *context;
};

bool integrate_medium_with(const struct layered_mode *mode, int i, double end, const struct field_sum *own,
                           struct integrals *total);

/*
 * A radius at which to measure what a leaky mode radiates. Inside its turning point an outgoing wave is
 * nearly standing, and its flux would be lost in rounding.
 */
double mode_radiating_radius(const struct layered_mode *mode);

/*
 * The power that leaves through that radius, or through a slab's faces, on each side where the field does not
 * decay. With `twin`, it is the flux between the mode and its backward twin, which has E_z and H_t negated.
 */
double mode_outflow(const struct layered_mode *mode, double radius, bool twin);

/* ∫|E_t|² along the sheet at the end of medium i, where E_t is the tangential field. */
double mode_sheet_square(const struct layered_mode *mode, int i);

/*
 * A sphere's mode is that with m = l. Its radial field varies as sin^l θ, and the square of its tangential
 * one as sin^(2l−2) θ (1 + cos²θ). So in a mean over the angles, a tangential sample on the equator has this
 * much more weight than a radial one.
 */
static inline double tangential_weight(const struct stack *stack)
{
    return stack->geometry->has_axis ? 1 : 1 + 1.0 / stack->m;
}

/* Where medium i begins and ends. A bend's two half-spaces end where the field is cut off. */
static inline double mode_medium_edge(const struct layered_mode *mode, int i, enum side side)
{
    if (mode->stack.bend > 0 && i == (side == INNER ? 0 : mode->stack.layers))
        return mode->extent[side];
    return side == OUTER ? mode->stack.layer[i].radius : i ? mode->stack.layer[i - 1].radius : 0;
}

/* The fastest rate at which the field varies across medium i from r outwards, but for the term m/r. */
static inline double mode_rate_from(const struct layered_mode *mode, int i, double r)
{
    const struct stack *stack = &mode->stack;
    return stack->bend > 0
               ? bend_airy_rate(stack) + stack_fastest_rate(stack, i, r, mode_medium_edge(mode, i, OUTER),
                                                            stack->beta * stack->beta)
               : magnitude(mode->gamma[i]);
}

/* Whether the field on that side, or on both, falls off fast enough to integrate. */
static inline bool mode_decays_in(const struct layered_mode *mode, enum side side)
{
    if (mode->stack.bend > 0)
        return side == INNER || bend_confines(&mode->stack);
    if (side == INNER)
        return !stack_has_open_substrate(&mode->stack) ||
               creal(mode->gamma[0]) > 1e-3 * magnitude(mode->gamma[0]);
    return mode->stack.conductor[OUTER] || fabs(cimag(mode->log_gamma)) < PI / 2 - 1e-3;
}

static inline bool mode_decays(const struct layered_mode *mode)
{
    return mode->stack.geometry->has_axis && mode_decays_in(mode, INNER) && mode_decays_in(mode, OUTER);
}
