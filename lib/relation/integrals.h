/* Integrals of a mode over the cross-section, by Gauss's rule. */
#ifndef INTEGRALS_H
#define INTEGRALS_H

#include "relation/mode.h"

/* Start from {0}. */
struct integrals {
    double flux, flux_size; /* along the axis, and the sum of its terms' sizes */
    double square, fourth;  /* |E|² and |E|⁴ */
    double handedness;      /* Im(E_z* H_z) */
    double absorbed;        /* the power lost per length */
};

/*
 * Adds medium i, out to `end` if that comes first. With no end, the background stops where the field no
 * longer counts. False if it would take too many panels.
 */
bool integrate_medium(const struct mode *mode, int i, double end, struct integrals *total);

/* Whether the field outside falls off fast enough to integrate. */
static inline bool mode_decays(const struct mode *mode)
{
    return fabs(cimag(mode->log_gamma)) < PI / 2 - 1e-3;
}

#endif
