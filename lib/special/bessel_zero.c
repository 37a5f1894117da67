/* Zeros of J_m: GSL's estimates, which are good to about 1e-8, refined by Newton's method. */
#include "special/bessel.h"

#include <gsl/gsl_sf_bessel.h>

double bessel_j_zero(int m, int n)
{
    /* GSL reports an error, and by default aborts, only for m < 0 or n < 1. */
    double u = gsl_sf_bessel_zero_Jnu(m, (unsigned)n), U = u * u, step = U;
    for (int i = 0; i < 4 && fabs(step) > 1e-9 * u; i++) {
        struct j_chain c = bessel_j_ratios(m, U);
        step = 2 * creal(quotient(c.j[0], c.j[1]));
        U += step;
    }
    return sqrt(U);
}
