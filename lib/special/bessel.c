/* J, Y, I, K and the Hankel functions, put together from the reduced functions. */
#include "special/bessel.h"

#include <stdlib.h>

/* J_m for sign 1 and I_m for sign −1. */
static struct dual regular(int m, double complex z, double sign)
{
    if (z == 0)
        return (struct dual){m == 0, m == 1 ? 0.5 : 0};
    bool left = creal(z) < 0;
    double complex v = left ? -z : z;
    struct j_chain c = bessel_j_chain(m, sign * v * v);
    double complex factor = cexp(c.scale + m * clog(v));
    struct dual f = {factor * c.j[0], factor * (m * quotient(c.j[0], v) - sign * v * c.j[1])};
    if (cimag(z) == 0)
        f = (struct dual){creal(f.v), creal(f.d)};
    return left ? dual_times(m % 2 ? -1 : 1, (struct dual){f.v, -f.d}) : f;
}

/* K_m(turn z), with its derivative in z, where turn = i^quarters. */
static struct dual decaying(int m, double complex z, int quarters)
{
    double complex turn = power(I, quarters), w = turn * z, log_w = clog(z) + I * (quarters * PI / 2);
    struct k_pair k = bessel_k_pair(m ? m : 1, w, log_w);
    double complex f = cexp(k.log - m * log_w);
    if (m == 0)
        return (struct dual){f * k.ratio, -quotient(f, z)};
    return (struct dual){f, -quotient(f * (m + w * w * k.ratio), z)};
}

/* DLMF 10.27.8; side is 1 for the first kind and −1 for the second. */
static struct dual hankel(int m, double complex z, int side)
{
    return dual_times(2 / PI * power(CMPLX(0, -side), (m + 1) % 4), decaying(m, z, -side));
}

struct dual bessel(enum bessel_kind kind, int m, double complex z)
{
    int n = abs(m);
    double parity = m < 0 && n % 2 ? -1 : 1;
    switch (kind) {
    case BESSEL_J:
        return dual_times(parity, regular(n, z, 1));
    case BESSEL_Y:
        return dual_times(parity * -0.5 * I, dual_sub(hankel(n, z, 1), hankel(n, z, -1)));
    case BESSEL_I:
        return regular(n, z, -1);
    case BESSEL_K:
        return decaying(n, z, 0);
    case HANKEL_1:
        return dual_times(parity, hankel(n, z, 1));
    default:
        return dual_times(parity, hankel(n, z, -1));
    }
}
