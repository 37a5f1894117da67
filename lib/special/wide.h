/*
 * Wide numbers: a value and its derivative with a separate exponent. They serve where a factor or a term
 * would overflow or underflow a double, although the final result does not.
 */
#pragma once

#include "special/dual.h"

/* x·2^twos. `twos` is a whole number, so scaling rounds nothing. */
struct wide {
    struct dual x;
    double twos;
};

/* a·2^twos */
static inline struct dual dual_shifted(struct dual a, double twos)
{
    int n = (int)larger(smaller(twos, 4000), -4000);
    return (struct dual){CMPLX(ldexp(creal(a.v), n), ldexp(cimag(a.v), n)),
                         CMPLX(ldexp(creal(a.d), n), ldexp(cimag(a.d), n))};
}

/* Back to plain doubles, which may overflow or underflow. */
static inline struct dual narrow(struct wide a)
{
    return a.twos == 0 ? a.x : dual_shifted(a.x, a.twos);
}

/* x·2^twos, rescaled if x is very large or very small. */
static inline struct wide wide_of(struct dual x, double twos)
{
    double size = fabs(creal(x.v)) + fabs(cimag(x.v));
    size = size > 0 ? size : fabs(creal(x.d)) + fabs(cimag(x.d));
    double own = size > 0 && isfinite(size) && (size < 1e-70 || size > 1e70) ? logb(size) : 0;
    return (struct wide){own == 0 ? x : dual_shifted(x, -own), twos + own};
}

/* x·exp(power), with log 2 in two parts (Cody and Waite). */
static inline struct wide wide_scaled(struct dual x, double complex power)
{
    double twos = fabs(creal(power)) > 100 ? rint(creal(power) / LOG_2) : 0;
    return wide_of(dual_times(cexp(power - twos * 0x1.62e42feep-1 - twos * 0x1.a39ef35793c76p-33), x), twos);
}

static inline struct wide wide_exp(struct dual a)
{
    return wide_scaled((struct dual){1, a.d}, a.v);
}

static inline struct wide wide_times(double complex c, struct wide a)
{
    return wide_of(dual_times(c, a.x), a.twos);
}

static inline struct wide wide_mul(struct wide a, struct wide b)
{
    return wide_of(dual_mul(a.x, b.x), a.twos + b.twos);
}

static inline struct wide wide_div(struct wide a, struct wide b)
{
    return wide_of(dual_div(a.x, b.x), a.twos - b.twos);
}

static inline struct wide wide_add(struct wide a, struct wide b)
{
    if (a.twos == b.twos)
        return wide_of(dual_add(a.x, b.x), a.twos);
    bool none_a = a.x.v == 0 && a.x.d == 0, none_b = b.x.v == 0 && b.x.d == 0;
    double twos = none_a ? b.twos : none_b ? a.twos : larger(a.twos, b.twos);
    return wide_of(
        dual_add(narrow((struct wide){a.x, a.twos - twos}), narrow((struct wide){b.x, b.twos - twos})), twos);
}

/* a·f + b·g */
static inline struct wide wide_mix(double complex a, struct wide f, double complex b, struct wide g)
{
    return wide_add(wide_times(a, f), wide_times(b, g));
}

/* The chain rule: given f(g) with df/dg, and dg/dz, returns f with df/dz. */
static inline struct wide wide_chain(struct wide outer, double complex inner_slope)
{
    outer.x.d = inner_slope == 0 ? 0 : outer.x.d * inner_slope;
    return outer;
}

static inline struct wide wide_number(double complex v, double complex d)
{
    return wide_of((struct dual){v, d}, 0);
}
