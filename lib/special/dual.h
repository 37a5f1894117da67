/* A complex value with its derivative: forward automatic differentiation. */
#pragma once

#include "base/arith.h"

struct dual {
    double complex v, d; /* the value and the derivative */
};

static inline struct dual dual_add(struct dual a, struct dual b)
{
    return (struct dual){a.v + b.v, a.d + b.d};
}

static inline struct dual dual_sub(struct dual a, struct dual b)
{
    return (struct dual){a.v - b.v, a.d - b.d};
}

static inline struct dual dual_mul(struct dual a, struct dual b)
{
    return (struct dual){a.v * b.v, a.d * b.v + a.v * b.d};
}

static inline struct dual dual_div(struct dual a, struct dual b)
{
    double complex q = quotient(a.v, b.v);
    return (struct dual){q, quotient(a.d - q * b.d, b.v)};
}

static inline struct dual dual_times(double complex c, struct dual a)
{
    return (struct dual){c * a.v, c * a.d};
}

static inline struct dual dual_plus(double complex c, struct dual a)
{
    return (struct dual){c + a.v, a.d};
}
