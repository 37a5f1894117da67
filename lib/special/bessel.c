/* J, Y, I, K and the Hankel functions, put together from the reduced functions. */
#include "special/bessel.h"

/* exp(iπx), with both parts accurate even where one is nearly zero. */
static double complex exp_i_pi(double x)
{
    double quarters = rint(2 * x);
    return power(I, isfinite(x) ? (int)fmod(quarters, 4) : 0) * direction(PI * (x - quarters / 2));
}

/* J_m for sign 1 and I_m for sign −1, with m ≥ 0. */
static struct wide j_or_i(double m, double complex z, double angle, double sign)
{
    if (z == 0)
        return wide_number(m == 0, m == 1 ? 0.5 : 0);
    double half_turns = rint(angle / PI);
    double complex v = fmod(half_turns, 2) == 0 ? z : -z;
    struct j_chain c = bessel_j_chain(m, sign * v * v);
    struct wide f = wide_scaled((struct dual){c.j[0], m * quotient(c.j[0], v) - sign * v * c.j[1]},
                                c.scale + m * clog(v));
    if (cimag(z) == 0)
        f.x = (struct dual){creal(f.x.v), creal(f.x.d)};
    return wide_times(exp_i_pi(m * half_turns), wide_chain(f, v == z ? 1 : -1));
}

/* K_m(turn z), with its derivative in z, where turn = i^quarters. */
static struct wide turned_k(double m, double complex z, double angle, int quarters)
{
    double complex turn = power(I, quarters), w = turn * z,
                   log_w = CMPLX(log(magnitude(z)), angle + quarters * PI / 2);
    struct k_pair k = bessel_k_pair(m < 1 ? m + 1 : m, w, log_w);
    return wide_scaled(m < 1 ? (struct dual){k.ratio, quotient(m * k.ratio - 1, z)}
                             : (struct dual){1, -quotient(m + w * w * k.ratio, z)},
                       k.log - m * log_w);
}

/* A Hankel function from K (DLMF 10.27.8), of any order. `side` is 1 for H⁽¹⁾ and −1 for H⁽²⁾. */
static struct wide hankel(double m, double complex z, double angle, int side)
{
    return wide_times(2 / PI * exp_i_pi(-side * (m + 1) / 2), turned_k(fabs(m), z, angle, -side));
}

/* A negative order is reflected to a positive one by DLMF 10.4.1, 10.4.7 and 10.27.2. */
struct wide bessel_on_sheet(enum bessel_kind kind, double m, double complex z, double angle)
{
    double complex turn = m < 0 ? exp_i_pi(-m) : 1;
    switch (kind) {
    case BESSEL_J:
    case BESSEL_I:
        if (cimag(turn) == 0)
            return wide_times(kind == BESSEL_J ? turn : 1,
                              j_or_i(fabs(m), z, angle, kind == BESSEL_J ? 1 : -1));
        if (kind == BESSEL_I)
            return wide_mix(1, j_or_i(-m, z, angle, -1), 2 / PI * cimag(turn), turned_k(-m, z, angle, 0));
        return wide_mix(creal(turn), j_or_i(-m, z, angle, 1), -cimag(turn),
                        bessel_on_sheet(BESSEL_Y, -m, z, angle));
    case BESSEL_Y:
        if (m < 0 && cimag(turn) != 0)
            return wide_mix(cimag(turn), j_or_i(-m, z, angle, 1), creal(turn),
                            bessel_on_sheet(BESSEL_Y, -m, z, angle));
        return wide_mix(-0.5 * I, hankel(m, z, angle, 1), 0.5 * I, hankel(m, z, angle, -1));
    case BESSEL_K:
        return turned_k(fabs(m), z, angle, 0);
    default:
        return hankel(m, z, angle, kind == HANKEL_1 ? 1 : -1);
    }
}

/* sqrt(π/2z) times the cylinder function of order l + ½. The cuts of the two factors cancel. */
struct wide spherical_bessel(enum bessel_kind kind, int l, double complex z)
{
    if (z == 0 && kind == BESSEL_J)
        return wide_number(l == 0, l == 1 ? 1.0 / 3 : 0);
    double complex factor = sqrt(PI / 2) * reciprocal(csqrt(z));
    return wide_mul(wide_number(factor, -quotient(factor, 2 * z)),
                    bessel_on_sheet(kind, l + 0.5, z, carg(z)));
}
