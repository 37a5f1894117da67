/* Integrals of a mode over the cross-section, by Gauss's rule. */
#ifndef INTEGRALS_H
#define INTEGRALS_H

#include "relation/mode.h"

/*
 * Adds medium i. The background goes out to `end`, or if that is infinite stops where the field no
 * longer counts. False if it would take too many panels.
 */
bool integrate_medium(const struct mode *mode, int i, double end, struct integrals *total);

/* Whether the field outside falls off fast enough to integrate. */
static inline bool mode_decays(const struct mode *mode)
{
    return fabs(cimag(mode->log_gamma)) < PI / 2 - 1e-3;
}

#endif
