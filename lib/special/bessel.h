/*
 * Bessel functions of complex argument. The order m is real; the vector code takes only integers and
 * half-integers.
 *
 * The fiber relations use the reduced functions
 *
 *     j_m = J_m(u) / u^m,  entire in U = u²,     d j_m / dU = −j_{m+1} / 2
 *     k_m = w^m K_m(w),    with W = w²,          d k_m / dW = −k_{m−1} / 2
 *
 * and mostly their ratios P = j_{m+1} / j_m and Q = k_{m−1} / k_m, which never overflow. Near the real U and
 * W axes the ratios keep the relative accuracy of tiny imaginary parts.
 */
#pragma once

#include "special/wide.h"

/* j_m, j_{m+1} and j_{m+2}, each divided by exp(scale). */
struct j_chain {
    double complex j[3], scale;
};

struct k_pair {
    double complex log, ratio; /* log k_m and Q */
};

struct j_chain bessel_j_ratios(double m, double complex U); /* cheaper: only the ratios are right */
struct j_chain bessel_j_chain(double m, double complex U);

/* Needs m ≥ 1. log_w picks the sheet, and stands in for w where w has underflowed. */
struct k_pair bessel_k_pair(double m, double complex w, double complex log_w);

/*
 * bessel_k_pair where it needs no continuation: for |w| ≤ K_SERIES_RADIUS, or on the principal sheet with Re
 * w ≥ K_LEFT_LIMIT.
 */
struct k_pair bessel_k_right(double m, double complex w, double complex log_w);

enum bessel_kind { BESSEL_J, BESSEL_Y, BESSEL_I, BESSEL_K, HANKEL_1, HANKEL_2 };

/*
 * J, Y, I, K or a Hankel function, not reduced, of any real order, with its derivative. `angle` is arg z,
 * from −2π to 2π, and picks the sheet.
 */
struct wide bessel_on_sheet(enum bessel_kind kind, double m, double complex z, double angle);
struct wide spherical_bessel(enum bessel_kind kind, int l, double complex z);

/* The nth positive zero of J_m, from n = 1. */
double bessel_j_zero(int m, int n);

/* What the scalar and the vector code must agree on. */

/* |w| up to which K comes from its power series: cancellation there costs under two digits. */
#define K_SERIES_RADIUS 2.0

/* The upward recurrence for K magnifies errors by exp(−2 Re w), so it stops at this Re w. */
#define K_LEFT_LIMIT (-1.0)

/* A recurrence for J of more steps gives NaN. The limits on a guide's order and V keep far below this. */
#define J_MOST_STEPS 1e6

static inline bool is_half_order(double m)
{
    return m != (int)m;
}

/* The order from which the backward recurrence gives j_m to rounding, given |u| and |Im u|. */
static inline double j_start(double m, double size, double height)
{
    /* Past the turning point n = |u| the error falls as Airy's function does; sqrt bounds the cube root. */
    double turning = larger(size, m) + 8 + 1.5 * sqrt(size) + 0.4 * smaller(size, 24);
    /* Off the real axis it falls by exp(−(n² − m²)|Im u|/|u|²) from the first step. */
    double oblique = sqrt(m * m + 44 * size * size / (height + DBL_MIN)) + 10;
    return smaller(oblique, turning);
}

/* Whether Hankel's expansion of J_m(u) reaches rounding without its terms growing first. */
static inline bool j_is_far(double m, double size)
{
    return size > 40 && size > 0.5 * (m + 1.0) * (m + 1.0);
}
