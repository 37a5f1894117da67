/*
 * Lambert's W, by Halley's method from the first guesses of Corless and others, Adv. Comput. Math. 5 (1996)
 * 329.
 */
#include "special/transcendental.h"

#define EULER_NUMBER 2.7182818284590452354

struct wide lambert_w(double complex z, int side)
{
    double centre = side * PI / 2;
    /* `near` vanishes at the branch point z = −1/e, where W has a series in p. */
    double complex near = EULER_NUMBER * z + 1, p = csqrt(2 * near + CMPLX(0, 0)), w;
    bool beyond = side > 0 ? cimag(z) < 0 : side < 0 && cimag(z) >= 0;
    p = beyond ? -p : p;
    if (magnitude(near) < (beyond ? 0.6 : 1.5)) {
        w = -1 + p * (1 + p * (-1.0 / 3 + p * (magnitude(p) < 1 ? 11.0 / 72 : 0.07)));
    } else if (!beyond && magnitude(z) < 3 && creal(z) > -0.3) {
        w = 0.8 * clog(1 + z);
    } else {
        double complex logarithm = clog(z + CMPLX(0, 0)) + (beyond ? 4 * I * centre : 0),
                       second = clog(logarithm);
        w = logarithm - second + quotient(second, logarithm);
    }
    for (int i = 0; i < 40 && magnitude(p) > 1e-4; i++) {
        double complex excess = w - z * cexp(-w),
                       step = quotient(excess, w + 1 - quotient((w + 2) * excess, 2 * w + 2));
        w -= step;
        if (magnitude(step) <= 1e-9 * magnitude(w))
            break;
    }
    return wide_number(w, quotient(cexp(-w), 1 + w));
}
