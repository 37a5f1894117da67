/*
 * Arb's ball arithmetic (Johansson, IEEE Trans. Comput. 66, 1281, 2017), loaded when it is first needed. A
 * ball is a midpoint of any precision, with a radius that bounds its error. Only pointers to Arb's types are
 * used, so the build needs none of its headers, and one binary works with Arb 2, with FLINT 3 and with
 * neither.
 */
#pragma once

#include <stdbool.h>

typedef struct ball ball;                   /* acb_struct */
typedef struct real_ball real_ball;         /* arb_struct */
typedef struct ball_midpoint ball_midpoint; /* arf_struct */
typedef struct ball_radius ball_radius;     /* mag_struct */

/* Room for an acb_mat_struct, which is four words. */
typedef struct {
    void *words[8];
} ball_matrix;

/* In these, and in most of the calls below, the result comes first and the precision in bits last. */
typedef void ball_unary(ball *, const ball *, long);
typedef void ball_binary(ball *, const ball *, const ball *, long);

#define ARB_ROUND_NEAREST 4

/* clang-format off */
#define ARB_CALLS(X) \
    X(ball *, _acb_vec_init, (long)) \
    X(void, _acb_vec_clear, (ball *, long)) \
    X(real_ball *, acb_real_ptr, (const ball *)) \
    X(real_ball *, acb_imag_ptr, (const ball *)) \
    X(ball_midpoint *, arb_mid_ptr, (const real_ball *)) \
    X(ball_radius *, arb_rad_ptr, (const real_ball *)) \
    X(double, arf_get_d, (const ball_midpoint *, int)) \
    X(int, arf_sgn, (const ball_midpoint *)) \
    X(long, arf_abs_bound_lt_2exp_si, (const ball_midpoint *)) \
    X(double, mag_get_d_log2_approx, (const ball_radius *)) \
    X(int, arb_set_str, (real_ball *, const char *, long)) \
    X(int, arb_contains_zero, (const real_ball *)) \
    X(int, acb_is_finite, (const ball *)) \
    X(void, acb_set, (ball *, const ball *)) \
    X(void, acb_set_d_d, (ball *, double, double)) \
    X(void, acb_get_mid, (ball *, const ball *)) \
    X(void, acb_mul_2exp_si, (ball *, const ball *, long)) \
    X(void, acb_const_pi, (ball *, long)) \
    X(void, acb_add, (ball *, const ball *, const ball *, long)) \
    X(void, acb_sub, (ball *, const ball *, const ball *, long)) \
    X(void, acb_mul, (ball *, const ball *, const ball *, long)) \
    X(void, acb_div, (ball *, const ball *, const ball *, long)) \
    X(void, acb_pow, (ball *, const ball *, const ball *, long)) \
    X(void, acb_pow_si, (ball *, const ball *, long, long)) \
    X(void, acb_exp, (ball *, const ball *, long)) \
    X(void, acb_exp_pi_i, (ball *, const ball *, long)) \
    X(void, acb_cos_pi, (ball *, const ball *, long)) \
    X(void, acb_sin_pi, (ball *, const ball *, long)) \
    X(void, acb_log, (ball *, const ball *, long)) \
    X(void, acb_sqrt, (ball *, const ball *, long)) \
    X(void, acb_rgamma, (ball *, const ball *, long)) \
    X(void, acb_gamma, (ball *, const ball *, long)) \
    X(void, acb_lambertw, (ball *, const ball *, const long *, int, long)) \
    X(void, acb_hypgeom_erfc, (ball *, const ball *, long)) \
    X(void, acb_hypgeom_airy, (ball *, ball *, ball *, ball *, const ball *, long)) \
    X(void, acb_hypgeom_bessel_j, (ball *, const ball *, const ball *, long)) \
    X(void, acb_hypgeom_bessel_i, (ball *, const ball *, const ball *, long)) \
    X(void, acb_hypgeom_bessel_k, (ball *, const ball *, const ball *, long)) \
    X(void, acb_hypgeom_bessel_jy, (ball *, ball *, const ball *, const ball *, long)) \
    X(void, acb_hypgeom_expint, (ball *, const ball *, const ball *, long)) \
    X(void, acb_hypgeom_0f1, (ball *, const ball *, const ball *, int, long)) \
    X(void, acb_hypgeom_m, (ball *, const ball *, const ball *, const ball *, int, long)) \
    X(void, acb_hypgeom_u, (ball *, const ball *, const ball *, const ball *, long)) \
    X(void, acb_hypgeom_2f1, (ball *, const ball *, const ball *, const ball *, const ball *, int, long)) \
    X(void, acb_hypgeom_legendre_p, (ball *, const ball *, const ball *, const ball *, int, long)) \
    X(void, acb_hypgeom_legendre_q, (ball *, const ball *, const ball *, const ball *, int, long)) \
    X(void, acb_elliptic_k, (ball *, const ball *, long)) \
    X(void, acb_elliptic_e, (ball *, const ball *, long)) \
    X(void, acb_elliptic_f, (ball *, const ball *, const ball *, int, long)) \
    X(void, acb_elliptic_e_inc, (ball *, const ball *, const ball *, int, long)) \
    X(void, acb_elliptic_pi, (ball *, const ball *, const ball *, long)) \
    X(void, acb_elliptic_pi_inc, (ball *, const ball *, const ball *, const ball *, int, long)) \
    X(void, acb_mat_init, (ball_matrix *, long, long)) \
    X(void, acb_mat_clear, (ball_matrix *)) \
    X(ball *, acb_mat_entry_ptr, (ball_matrix *, long, long)) \
    X(void, acb_mat_det_lu, (ball *, const ball_matrix *, long))
/* clang-format on */

struct arb {
    void *handle;
#define DECLARE(type, name, parameters) type(*name) parameters; /* NOLINT: a declarator takes no brackets */
    ARB_CALLS(DECLARE)
#undef DECLARE
};

/* Loads Arb from the file that $WINDING_ARB names, or else any installed release. False if there is none. */
bool arb_load(struct arb *arb);
void arb_unload(struct arb *arb);

/* Looks up by name one of Arb's functions of one ball, such as "acb_sin". NULL if there is none. */
ball_unary *arb_unary(const struct arb *arb, const char *name);
