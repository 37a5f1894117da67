/* Complex numbers with an exponent of their own, for tables and products that would overflow a double. */
#pragma once

#include "base/arith.h"

#include <stdint.h>
#include <string.h>

/* The number mantissa·2^twos. */
struct scaled {
    double complex mantissa;
    int twos;
};

#define ZERO_TWOS (-100000000) /* the exponent of zero: below any other, and safe to add a few times */

/* 2^n. It is 0 below the range of normal doubles, and infinite above it. */
static inline double two_to(int n)
{
    uint64_t bits = (uint64_t)(n < -1023 ? 0 : n > 1024 ? 2047 : n + 1023) << 52;
    double x;
    memcpy(&x, &bits, sizeof x);
    return x;
}

/* The n for which 2^n ≤ x < 2^(n+1), for a normal x > 0. */
static inline int twos_in(double x)
{
    uint64_t bits;
    memcpy(&bits, &x, sizeof bits);
    return (int)(bits >> 52 & 2047) - 1023;
}

/* The larger of |Re z| and |Im z|. */
static inline double larger_part(double complex z)
{
    return larger(fabs(creal(z)), fabs(cimag(z)));
}

/* a·b without the checks for infinities that C's own product makes, which keep a loop from being quick. */
static inline double complex times(double complex a, double complex b)
{
    return CMPLX(creal(a) * creal(b) - cimag(a) * cimag(b), creal(a) * cimag(b) + cimag(a) * creal(b));
}

/* z·2^twos, with a mantissa near 1 in size. */
static inline struct scaled scaled_of(double complex z, int twos)
{
    double size = fabs(creal(z)) + fabs(cimag(z));
    int own = twos_in(size);
    return size == 0 ? (struct scaled){0, ZERO_TWOS} : (struct scaled){z * two_to(-own), twos + own};
}

static inline struct scaled scaled_times(struct scaled a, double complex b)
{
    return scaled_of(times(a.mantissa, b), a.twos);
}

/* exp(x), or NaN if even the exponent would overflow. */
static inline struct scaled scaled_exp(double complex x)
{
    double twos = rint(creal(x) / LOG_2);
    return fabs(twos) < -ZERO_TWOS / 4.0 ? scaled_of(cexp(x - twos * LOG_2), (int)twos)
                                         : (struct scaled){NAN, 0};
}

/* a·b as a double. */
static inline double complex scaled_product(struct scaled a, struct scaled b)
{
    return times(a.mantissa, b.mantissa) * two_to(a.twos + b.twos);
}

static inline struct scaled scaled_inverse(struct scaled a)
{
    return (struct scaled){reciprocal(a.mantissa), -a.twos};
}
