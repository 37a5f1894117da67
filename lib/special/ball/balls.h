/*
 * Arithmetic on Arb's balls that can be written as nested expressions. Each b_ function returns a temporary
 * ball from a pool, which is used again after MOST_BALLS more have been taken.
 */
#pragma once

#include "special/ball/arb_library.h"
#include "special/wide.h"

#define MOST_BALLS 128 /* the longest expression, a Legendre function's, takes about fifty */

/* The workspace: the library, the working precision, and the pool of temporaries. */
struct balls {
    struct arb arb;
    long bits;
    unsigned used;
    ball *pool[MOST_BALLS];
};

/* Start from zero. False if Arb is not installed. */
bool balls_open(struct balls *b);
void balls_close(struct balls *b);

/* ball_new gives a ball that lasts until ball_free. b_fresh gives the pool's next temporary. */
ball *ball_new(const struct balls *b);
void ball_free(const struct balls *b, ball *x);
ball *b_fresh(struct balls *b);

/* b_exact is the double itself. b_decimal is the shortest decimal that rounds to it: 0.1 is then a tenth. */
ball *b_exact(struct balls *b, double complex z);
ball *b_decimal(struct balls *b, double complex z);
ball *b_pi(struct balls *b);

ball *b_unary(struct balls *b, ball_unary *f, const ball *x);
ball *b_binary(struct balls *b, ball_binary *f, const ball *x, const ball *y);
ball *b_ldexp(struct balls *b, const ball *x, double twos); /* x·2^twos */

/* The sum of the midpoints of x and y, with no rounding and a radius of zero. */
ball *b_exact_sum(struct balls *b, const ball *x, const ball *y);

static inline ball *b_add(struct balls *b, const ball *x, const ball *y)
{
    return b_binary(b, b->arb.acb_add, x, y);
}

static inline ball *b_sub(struct balls *b, const ball *x, const ball *y)
{
    return b_binary(b, b->arb.acb_sub, x, y);
}

static inline ball *b_mul(struct balls *b, const ball *x, const ball *y)
{
    return b_binary(b, b->arb.acb_mul, x, y);
}

static inline ball *b_div(struct balls *b, const ball *x, const ball *y)
{
    return b_binary(b, b->arb.acb_div, x, y);
}

static inline ball *b_times(struct balls *b, double complex c, const ball *x)
{
    return b_mul(b, b_exact(b, c), x);
}

static inline ball *b_plus(struct balls *b, double complex c, const ball *x)
{
    return b_add(b, b_exact(b, c), x);
}

/*
 * log₂ of the size of a ball's midpoint, and log₂ of its radius, each within 1. The second is −∞ for an exact
 * ball, and +∞ for one that is not finite.
 */
double log2_size(const struct balls *b, const ball *x);
double log2_radius(const struct balls *b, const ball *x);

/* A ball's midpoint, rounded to a double times a power of two. The derivative is set to zero. */
struct wide ball_rounded(struct balls *b, const ball *x);
