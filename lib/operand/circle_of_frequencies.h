/*
 * Derivatives with respect to the frequency ω by Cauchy's integral formula, from a function's values at ω(1 +
 * s) for shifts s round a small circle in the complex plane.
 */
#pragma once

#include "base/arith.h"

#define SHIFTS_ON_CIRCLE 8

/*
 * Rounding adds an error of 1e-16/radius², and a resonance at a relative distance d adds one of (radius/d)⁸.
 */
#define SHIFT_RADIUS 1e-3

static inline double complex shift_on_circle(int i)
{
    return SHIFT_RADIUS * direction(2 * PI * i / SHIFTS_ON_CIRCLE);
}

/* Sets out[0] to d/ds and out[1] to d²/ds² at s = 0. If the function is real, they are made exactly real. */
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

/* The mean round the circle is the value at its centre, but for the same terms that spoil the derivatives. */
static inline bool is_smooth_on_circle(double complex centre, const double complex *on_circle)
{
    double complex mean = 0;
    double spread = 0;
    for (int i = 0; i < SHIFTS_ON_CIRCLE; i++) {
        mean += (on_circle[i] - centre) / SHIFTS_ON_CIRCLE;
        spread = larger(magnitude(on_circle[i] - centre), spread);
    }
    return magnitude(mean) <= 1e-7 * spread + 1e-13 * magnitude(centre);
}
