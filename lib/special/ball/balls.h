/* Expressions in Arb's balls. Each call returns a ball of the workspace, which lasts for MOST_BALLS more
 * calls. */
#pragma once

#include "special/ball/arb_library.h"
#include "special/wide.h"

#define MOST_BALLS 128 /* the longest expression, a Legendre function's, takes about fifty */

struct balls {
    struct arb arb;
    long bits;
    unsigned used;
    ball *pool[MOST_BALLS];
};

/* Start from zero. False if Arb is not installed. */
bool balls_open(struct balls *b);
void balls_close(struct balls *b);

/* A ball of the caller's own, and one from the workspace. */
ball *ball_new(const struct balls *b);
void ball_free(const struct balls *b, ball *x);
ball *b_fresh(struct balls *b);

/* A double, exactly; and the shortest decimal that rounds to it, so that 0.1 is a tenth. */
ball *b_exact(struct balls *b, double complex z);
ball *b_decimal(struct balls *b, double complex z);
ball *b_pi(struct balls *b);

ball *b_unary(struct balls *b, ball_unary *f, const ball *x);
ball *b_binary(struct balls *b, ball_binary *f, const ball *x, const ball *y);
ball *b_shifted(struct balls *b, const ball *x, double twos);

/* The sum of x's midpoint and y's, with no rounding. */
ball *b_moved(struct balls *b, const ball *x, const ball *y);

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

/* The logarithms to base 2 of its midpoint's size and of its radius, within 1. The second may be infinite. */
double ball_size(const struct balls *b, const ball *x);
double ball_blur(const struct balls *b, const ball *x);

/* Its midpoint as a double times a power of two, with a derivative of zero. */
struct wide ball_rounded(struct balls *b, const ball *x);
