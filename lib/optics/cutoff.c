#include "optics/cutoff.h"

#include "special/bessel.h"

#include <stdlib.h>

double cutoff_v(const struct stack *stack, enum mode_family family, int radial)
{
    const struct layer *core = &stack->layer[0], *outside = core + 1;
    int m = abs(stack->m);
    bool plain = stack_is_rod(stack) && core->mu == outside->mu && cimag(core->mu) == 0 &&
                 creal(core->mu) > 0 && cimag(core->eps) == 0 && cimag(outside->eps) == 0 &&
                 creal(outside->eps) > 0 && creal(core->eps) > creal(outside->eps);
    if (!plain || radial < 1)
        return NAN;
    if (family != HE)
        return bessel_j_zero(m, radial);
    if (m == 1)
        return radial == 1 ? 0 : bessel_j_zero(1, radial - 1);
    /* (ε_c/ε_b + 1)(m − 1) J_{m−1}(V) = V J_m(V), once between these zeros. */
    double low = bessel_j_zero(m - 2, radial), high = bessel_j_zero(m - 1, radial);
    double target = (creal(core->eps) / creal(outside->eps) + 1) * (m - 1);
    while (high - low > 2 * DBL_EPSILON * high) {
        double V = (low + high) / 2;
        struct j_chain c = bessel_j_ratios(m - 1, V * V);
        *(V * V * creal(quotient(c.j[1], c.j[0])) < target ? &low : &high) = V;
    }
    return (low + high) / 2;
}
