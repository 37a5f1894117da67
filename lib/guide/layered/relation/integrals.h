/* Integrals of a mode over the cross-section, by Gauss's rule. */
#pragma once

#include "guide/layered/relation/layered_fields.h"

/*
 * Adds medium i. The background goes out to `end`, or if that is infinite stops where the field no longer
 * counts; beside a slab it is left out unless it decays. False if it would take too many panels.
 */
bool integrate_medium(const struct layered_mode *mode, int i, double end, struct integrals *total);

/* Whether the field on that side, or on both, falls off fast enough to integrate. */
static inline bool mode_decays_in(const struct layered_mode *mode, enum side side)
{
    if (side == INNER)
        return !stack_has_open_substrate(&mode->stack) ||
               creal(mode->gamma[0]) > 1e-3 * magnitude(mode->gamma[0]);
    return mode->stack.conductor[OUTER] || fabs(cimag(mode->log_gamma)) < PI / 2 - 1e-3;
}

static inline bool mode_decays(const struct layered_mode *mode)
{
    return mode->stack.geometry->has_axis && mode_decays_in(mode, INNER) && mode_decays_in(mode, OUTER);
}
