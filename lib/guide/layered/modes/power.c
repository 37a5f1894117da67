#include "guide/layered/modes/power.h"

#include "guide/layered/relation/integrals.h"

/* A field that reaches exp(150) radii out has no power in the core, and an area that would overflow. */
#define WIDEST_LOG_W (-150.0)

struct power layered_power(const struct layered_mode *mode)
{
    int layers = mode->stack.layers;
    struct integrals sums = {0};
    struct power power = NO_POWER;
    double complex log_w = mode->log_gamma + log(stack_length(&mode->stack));
    bool slab = mode->stack.geometry->flat;
    bool decays = mode_decays(mode), done = decays && integrate_medium(mode, 0, INFINITY, &sums);
    double core = slab ? -sums.flux : sums.flux;
    for (int i = 1; i < layers && done; i++)
        done = integrate_medium(mode, i, INFINITY, &sums);
    core += slab ? sums.flux : 0; /* all of its films */
    if (decays && !mode->stack.conductor[OUTER] && mode->stack.bend == 0 && creal(log_w) < WIDEST_LOG_W) {
        power.core_fraction = 0;
    } else if (decays && (power.finished = done && integrate_medium(mode, layers, INFINITY, &sums))) {
        /* A mode that carries nothing, like one of a complex pair, has only rounding for its power. */
        power.total = fabs(sums.flux) > 1e-8 * sums.flux_size ? sums.flux : NAN;
        power.core_fraction = core / power.total;
        power.area = sums.square * (sums.square / sums.fourth);
        power.diameter =
            mode->stack.bend > 0 ? NAN : 2 * sqrt((slab ? 1 : 2) * sums.transverse / sums.gradient);
    }
    return power;
}
