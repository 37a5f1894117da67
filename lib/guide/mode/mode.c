#include "guide/mode/mode.h"

#include <stdlib.h>

#define PROBES 64  /* radii, among which the first strong field is sought */
#define STRONG 0.3 /* of the largest among those */
#define OFF_AXIS \
    0.1             /* the slope of their line in a fiber that is not round, since the x axis may be a node */
#define NO_E_Z 1e-6 /* of |H_z|: a smaller E_z is rounding */

const char *const family_names[MODE_FAMILIES] = {"", "TE", "TM", "HE", "EH", "TEM"};

int scalar_order(enum mode_family family, int m)
{
    if (family == HE || family == EH)
        return abs(m) + (family == EH ? 1 : -1);
    return m == 0 && (family == TE || family == TM) ? 1 : -1;
}

static double complex standing_phase(struct mode *mode, enum pattern pattern)
{
    const struct guide *guide = guide_of(mode->function);
    double complex values[PROBES], f[FIELD_COMPONENTS];
    double largest = 0;
    for (int i = 0; i < PROBES; i++) {
        double r = guide->radius * i / (PROBES - 1);
        if (guide->geometry->of_circles)
            mode->type->field(mode, r, OFF_AXIS * r, pattern, f);
        else
            mode->type->field(mode, r, 0, TURNING, f);
        values[i] = guide->m != 0 || norm2(f[E_R]) > norm2(f[E_PHI]) ? f[E_R] : f[E_PHI];
        largest = larger(magnitude(values[i]), largest);
    }
    int first = 0;
    while (first + 1 < PROBES && !(magnitude(values[first]) > STRONG * largest))
        first++;
    return largest > 0 ? conj(values[first]) / magnitude(values[first]) : 1;
}

const char *mode_normalise(struct mode *mode, enum pattern pattern)
{
    double peak = 0;
    double complex phase = 1;
    for (int i = 0; i < mode->landmarks; i++) {
        const double complex *f = mode->landmark[i];
        if (intensity(f) > peak) {
            peak = intensity(f);
            phase = magnitude(f[E_Z]) > NO_E_Z * magnitude(f[H_Z]) ? f[E_Z] : -I * f[H_Z];
        }
    }
    mode->scale = direction(-carg(phase)) / sqrt(peak);
    if (!is_finite(mode->scale) || mode->scale == 0)
        return NULL;
    double power = mode->type->power(mode).total;
    mode->scale /= isnan(power) ? 1 : sqrt(fabs(power));
    mode->scale *= pattern == TURNING ? 1 : standing_phase(mode, pattern);
    return isnan(power) ? "peak" : "power";
}
