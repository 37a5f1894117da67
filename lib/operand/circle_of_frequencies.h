/*
 * Derivatives in the frequency by Cauchy's formula, from values at 1 + s times it for s round a small circle.
 */
#pragma once

#include "base/arith.h"

#define SHIFTS_ON_CIRCLE 8

/* Rounding costs 1e-16 over its square, and a resonance a share d away costs its ratio to d to the eighth
 * power. */
#define SHIFT_RADIUS 1e-3

static inline double complex shift_on_circle(int i)
{
    return SHIFT_RADIUS * direction(2 * PI * i / SHIFTS_ON_CIRCLE);
}

/* d/ds and d²/ds². A real function's are real. */
static inline void derivatives_from_circle(double complex centre, const double complex *on_circle,
                                           double complex *out)
{
    out[0] = out[1] = 0;
    for (int i = 0; i < SHIFTS_ON_CIRCLE; i++) {
        double complex per_shift = conj(shift_on_circle(i)) / (SHIFT_RADIUS * SHIFT_RADIUS);
        out[0] += (on_circle[i] - centre) * per_shift / SHIFTS_ON_CIRCLE;
        out[1] += 2 * (on_circle[i] - centre) * per_shift * per_shift / SHIFTS_ON_CIRCLE;
    }
    for (int d = 0; d < 2 && on_circle[1] == conj(on_circle[SHIFTS_ON_CIRCLE - 1]); d++)
        out[d] = creal(out[d]);
}
