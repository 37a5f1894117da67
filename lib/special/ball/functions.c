/* The formulas for continuation are from the NIST Digital Library of Mathematical Functions, DLMF. */
#include "special/ball/functions.h"

/* exp(iπ c x) */
static ball *phase(struct balls *b, double c, const ball *x)
{
    return b_unary(b, b->arb.acb_exp_pi_i, b_times(b, c, x));
}

/* iπ c x */
static ball *i_pi(struct balls *b, double c, const ball *x)
{
    return b_mul(b, b_times(b, CMPLX(0, c), b_pi(b)), x);
}

static ball *one_minus(struct balls *b, const ball *x)
{
    return b_sub(b, b_exact(b, 1), x);
}

/* x / Γ(argument) */
static ball *over_gamma(struct balls *b, const ball *x, const ball *argument)
{
    return b_mul(b, x, b_unary(b, b->arb.acb_rgamma, argument));
}

ball *b_log(struct balls *b, struct ball_call c)
{
    ball *principal = b_unary(b, b->arb.acb_log, *c.x);
    return c.turns ? b_add(b, principal, b_times(b, CMPLX(0, 2 * c.turns), b_pi(b))) : principal;
}

ball *b_log10(struct balls *b, struct ball_call c)
{
    return b_div(b, b_log(b, c), b_unary(b, b->arb.acb_log, b_exact(b, 10)));
}

ball *b_sqrt(struct balls *b, struct ball_call c)
{
    return b_times(b, c.turns ? -1 : 1, b_unary(b, b->arb.acb_sqrt, *c.x));
}

ball *b_lambert_w(struct balls *b, struct ball_call c)
{
    ball *w = b_fresh(b);
    b->arb.acb_lambertw(w, *c.x, &(long){c.turns}, 0, b->bits);
    return w;
}

ball *b_less_one(struct balls *b, struct ball_call c)
{
    return b_plus(b, -1, *c.x);
}

/* w(z) = exp(−z²) erfc(−iz) */
ball *b_faddeeva(struct balls *b, struct ball_call c)
{
    ball *y = b_times(b, -I, *c.x);
    return b_mul(b, b_unary(b, b->arb.acb_exp, b_mul(b, y, y)), b_unary(b, b->arb.acb_hypgeom_erfc, y));
}

static ball *airy(struct balls *b, const ball *x, int which)
{
    ball *f[4] = {NULL};
    f[which] = b_fresh(b);
    b->arb.acb_hypgeom_airy(f[0], f[1], f[2], f[3], x, b->bits);
    return f[which];
}

ball *b_airy_ai(struct balls *b, struct ball_call c)
{
    return airy(b, *c.x, 0);
}

ball *b_airy_ai_prime(struct balls *b, struct ball_call c)
{
    return airy(b, *c.x, 1);
}

ball *b_airy_bi(struct balls *b, struct ball_call c)
{
    return airy(b, *c.x, 2);
}

ball *b_airy_bi_prime(struct balls *b, struct ball_call c)
{
    return airy(b, *c.x, 3);
}

/* DLMF 10.11.1, 10.11.2, 10.34.1 and 10.34.2, with m = ±2. */
ball *b_bessel(struct balls *b, enum bessel_kind kind, const ball *order, const ball *x, int turns)
{
    const struct arb *a = &b->arb;
    if (kind == BESSEL_J || kind == BESSEL_I) {
        ball *f = b_binary(b, kind == BESSEL_J ? a->acb_hypgeom_bessel_j : a->acb_hypgeom_bessel_i, order, x);
        return turns ? b_mul(b, phase(b, 2 * turns, order), f) : f;
    }
    ball *cosine = turns ? b_unary(b, a->acb_cos_pi, order) : NULL;
    if (kind == BESSEL_K) {
        ball *k = b_binary(b, a->acb_hypgeom_bessel_k, order, x);
        return !turns ? k
                      : b_sub(b, b_mul(b, phase(b, -2 * turns, order), k),
                              i_pi(b, 2 * turns, b_mul(b, cosine, b_bessel(b, BESSEL_I, order, x, 0))));
    }
    ball *j = b_fresh(b), *y = b_fresh(b);
    a->acb_hypgeom_bessel_jy(j, y, order, x, b->bits);
    if (turns) {
        y = b_add(b, b_mul(b, phase(b, -2 * turns, order), y),
                  b_times(b, CMPLX(0, 4 * turns), b_mul(b, b_mul(b, cosine, cosine), j)));
        j = b_mul(b, phase(b, 2 * turns, order), j);
    }
    return kind == BESSEL_Y ? y : b_add(b, j, b_times(b, kind == HANKEL_1 ? I : -I, y));
}

/*
 * DLMF 10.47.3 to 10.47.6. A spherical Bessel function has no cut, but the J and Y that it is made from do,
 * so an argument in the left half-plane is first reflected to the right.
 */
ball *b_spherical_bessel(struct balls *b, enum bessel_kind kind, const ball *order, const ball *x)
{
    if (creal(ball_rounded(b, x).x.v) < 0) {
        enum bessel_kind mirrored = kind == HANKEL_1 ? HANKEL_2 : kind == HANKEL_2 ? HANKEL_1 : kind;
        ball *parity = b_times(b, kind == BESSEL_Y ? -1 : 1, b_unary(b, b->arb.acb_cos_pi, order));
        return b_mul(b, parity, b_spherical_bessel(b, mirrored, order, b_times(b, -1, x)));
    }
    return b_mul(b, b_unary(b, b->arb.acb_sqrt, b_div(b, b_times(b, 0.5, b_pi(b)), x)),
                 b_bessel(b, kind, b_plus(b, 0.5, order), x, 0));
}

/* E_p, or with no parameter E_1. DLMF 8.19.18. */
ball *b_expint(struct balls *b, struct ball_call c)
{
    const ball *p = c.parameters ? c.x[0] : b_exact(b, 1), *z = c.x[c.parameters];
    ball *f = b_binary(b, b->arb.acb_hypgeom_expint, p, z);
    if (!c.turns)
        return f;
    ball *power = b_binary(b, b->arb.acb_pow, z, b_plus(b, -1, p));
    return b_add(b, f, i_pi(b, 2 * c.turns, over_gamma(b, b_mul(b, phase(b, c.turns, p), power), p)));
}

ball *b_hyp0f1(struct balls *b, struct ball_call c)
{
    ball *f = b_fresh(b);
    b->arb.acb_hypgeom_0f1(f, c.x[0], c.x[1], false, b->bits);
    return f;
}

ball *b_hyp1f1(struct balls *b, struct ball_call c)
{
    ball *f = b_fresh(b);
    b->arb.acb_hypgeom_m(f, c.x[0], c.x[1], c.x[2], false, b->bits);
    return f;
}

/* Kummer's U(a, b, z), continued by DLMF 13.2.12, which uses the regularised M(a, b, z)/Γ(b). */
ball *b_hyperu(struct balls *b, struct ball_call c)
{
    ball *u = b_fresh(b), *m = b_fresh(b);
    b->arb.acb_hypgeom_u(u, c.x[0], c.x[1], c.x[2], b->bits);
    if (!c.turns)
        return u;
    b->arb.acb_hypgeom_m(m, c.x[0], c.x[1], c.x[2], true, b->bits);
    m = over_gamma(b, b_mul(b, phase(b, -c.turns, c.x[1]), m), b_plus(b, 1, b_sub(b, c.x[0], c.x[1])));
    return b_add(b, i_pi(b, 2 * c.turns, m), b_mul(b, phase(b, -2 * c.turns, c.x[1]), u));
}

/* DLMF 15.2.3 gives the jump across the cut, which is analytic within half a turn of it. */
ball *b_hyp2f1(struct balls *b, struct ball_call c)
{
    ball *f = b_fresh(b), *jump = b_fresh(b);
    b->arb.acb_hypgeom_2f1(f, c.x[0], c.x[1], c.x[2], c.x[3], 0, b->bits);
    if (!c.turns)
        return f;
    ball *first = b_sub(b, c.x[2], c.x[0]), *second = b_sub(b, c.x[2], c.x[1]),
         *excess = b_sub(b, first, c.x[1]);
    b->arb.acb_hypgeom_2f1(jump, first, second, b_plus(b, 1, excess), one_minus(b, c.x[3]), 1, b->bits);
    jump = b_mul(b, jump, b_binary(b, b->arb.acb_pow, b_plus(b, -1, c.x[3]), excess));
    jump = over_gamma(b, over_gamma(b, b_mul(b, jump, b_unary(b, b->arb.acb_gamma, c.x[2])), c.x[0]), c.x[1]);
    return b_sub(b, f, i_pi(b, 2 * c.turns, jump));
}

/*
 * Ferrers' function P, or with `second` Q, after `turns` about x = 1, where P of order μ goes as (1 −
 * x)^(−μ/2). DLMF 14.3.1 and 14.3.2.
 */
static ball *ferrers(struct balls *b, bool second, const ball *degree, const ball *order, const ball *x,
                     int turns)
{
    ball *f = b_fresh(b);
    (second ? b->arb.acb_hypgeom_legendre_q : b->arb.acb_hypgeom_legendre_p)(f, degree, order, x, 0, b->bits);
    if (!turns)
        return f;
    f = b_mul(b, phase(b, second ? turns : -turns, order), f);
    if (!second)
        return f;
    ball *p = ferrers(b, false, degree, order, x, 0);
    return b_sub(b, f, i_pi(b, turns, b_mul(b, b_unary(b, b->arb.acb_cos_pi, order), p)));
}

/* A turn of x about −1 is a turn of −x about 1; DLMF 14.9.8 and 14.9.10 relate the values at x and −x. */
static ball *legendre(struct balls *b, struct ball_call c, bool second)
{
    const ball *degree = c.x[0], *order = c.parameters == 2 ? c.x[1] : b_exact(b, 0), *x = c.x[c.parameters];
    if (!c.turns || c.cut == 0)
        return ferrers(b, second, degree, order, x, c.turns);
    ball *sum = b_add(b, degree, order), *mirrored = b_times(b, -1, x);
    ball *same =
        b_mul(b, b_unary(b, b->arb.acb_cos_pi, sum), ferrers(b, second, degree, order, mirrored, c.turns));
    ball *other =
        b_mul(b, b_unary(b, b->arb.acb_sin_pi, sum), ferrers(b, !second, degree, order, mirrored, c.turns));
    ball *half_pi = b_times(b, 0.5, b_pi(b));
    return second ? b_times(b, -1, b_add(b, same, b_mul(b, other, half_pi)))
                  : b_sub(b, same, b_div(b, other, half_pi));
}

ball *b_legendre_p(struct balls *b, struct ball_call c)
{
    return legendre(b, c, false);
}

ball *b_legendre_q(struct balls *b, struct ball_call c)
{
    return legendre(b, c, true);
}

/* Across the cut K(m) jumps by 2i K(1 − m), and E(m) by 2i (K(1 − m) − E(1 − m)): cases of DLMF 15.2.3. */
ball *b_elliptic_k(struct balls *b, struct ball_call c)
{
    ball *k = b_unary(b, b->arb.acb_elliptic_k, *c.x);
    if (!c.turns)
        return k;
    ball *jump = b_unary(b, b->arb.acb_elliptic_k, one_minus(b, *c.x));
    return b_sub(b, k, b_times(b, CMPLX(0, 2 * c.turns), jump));
}

ball *b_elliptic_e(struct balls *b, struct ball_call c)
{
    ball *e = b_fresh(b);
    if (c.parameters) {
        b->arb.acb_elliptic_e_inc(e, c.x[0], c.x[1], false, b->bits);
        return e;
    }
    b->arb.acb_elliptic_e(e, *c.x, b->bits);
    if (!c.turns)
        return e;
    ball *other = one_minus(b, *c.x);
    ball *jump = b_sub(b, b_unary(b, b->arb.acb_elliptic_k, other), b_unary(b, b->arb.acb_elliptic_e, other));
    return b_sub(b, e, b_times(b, CMPLX(0, 2 * c.turns), jump));
}

ball *b_elliptic_f(struct balls *b, struct ball_call c)
{
    ball *f = b_fresh(b);
    b->arb.acb_elliptic_f(f, c.x[0], c.x[1], false, b->bits);
    return f;
}

ball *b_elliptic_pi(struct balls *b, struct ball_call c)
{
    ball *f = b_fresh(b);
    if (c.parameters == 2)
        b->arb.acb_elliptic_pi_inc(f, c.x[0], c.x[1], c.x[2], false, b->bits);
    else
        b->arb.acb_elliptic_pi(f, c.x[0], c.x[1], b->bits);
    return f;
}
