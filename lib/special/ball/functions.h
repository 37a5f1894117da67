/*
 * Special functions in ball arithmetic. The argument comes after any parameters, and must be clear of the
 * function's cuts. If `turns` is 0 the value is the principal one. If it is 1 or −1, the function is
 * continued once round the branch point, anticlockwise or clockwise.
 */
#pragma once

#include "special/ball/balls.h"
#include "special/bessel.h"

struct ball_call {
    const ball *const *x; /* the parameters, and then the argument */
    int parameters;
    int turns;
    int cut; /* for a function with two cuts, the index of the one that the turn crosses */
};

typedef ball *ball_function(struct balls *b, struct ball_call call);

ball_function b_log, b_log10, b_sqrt, b_lambert_w, b_less_one, b_faddeeva, b_airy_ai, b_airy_ai_prime,
    b_airy_bi, b_airy_bi_prime, b_expint, b_hyp0f1, b_hyp1f1, b_hyperu, b_hyp2f1, b_legendre_p, b_legendre_q,
    b_elliptic_k, b_elliptic_e, b_elliptic_f, b_elliptic_pi;

ball *b_bessel(struct balls *b, enum bessel_kind kind, const ball *order, const ball *x, int turns);
ball *b_spherical_bessel(struct balls *b, enum bessel_kind kind, const ball *order, const ball *x);
