/* The Bessel ratios of bessel.h for a register of points. Rare hard points go to the scalar code. */
#pragma once

#include "special/bessel.h"
#include "special/elementary_lanes.h"

/* A recurrence of more steps is no quicker than Hankel's expansion for one point after another. */
#define LANE_STEPS 400

/*
 * For |u| < J_SMALL the recurrence starts at max(|u|, m) + J_SMALL_LEAD + J_SMALL_SLOPE·|u|. That straight
 * line stands in for j_start, and is quicker to work out.
 */
#define J_SMALL 20
#define J_SMALL_LEAD 10.25
#define J_SMALL_SLOPE 0.65

/* j_m, j_{m+1} and j_{m+2}, up to a factor common to the three. */
VECTOR void lanes_j(double m, vcomplex U, vcomplex j[3])
{
    vreal square = v_sqrt(c_norm2(U));
    double size = sqrt(v_largest(square)), start;
    if (size < J_SMALL) {
        start = larger(size, m) + J_SMALL_LEAD + J_SMALL_SLOPE * size;
    } else {
        vreal steepness = square * square / (v_abs(square - U.re) / 2 + DBL_MIN); /* (|u|² / |Im u|)² */
        start = j_start(m, size, size * size / (sqrt(v_largest(steepness)) + DBL_MIN));
    }
    if (!(start - m < LANE_STEPS) && (j_is_far(m, size) || !(start - m < J_MOST_STEPS))) {
        j[0] = j[1] = j[2] = U;
        for (int i = 0; i < LANES; i++) {
            struct j_chain c = bessel_j_ratios(m, c_get(U, i));
            for (int n = 0; n < 3; n++)
                c_set(&j[n], i, c.j[n]);
        }
        return;
    }
    vcomplex j0 = c_all(1), j1 = c_all(0), j2 = j1;
    vreal twice = v_all(2 * (m + (int)(start - m)));
    for (int left = (int)(start - m); left > 0;) {
        /* Each step grows by at most 2n + |u| < 1e12, so sixteen cannot overflow. */
        for (int run = left < 16 ? left : 16; run > 0; run--, left--, twice -= 2) {
            j2 = j1;
            j1 = j0;
            vcomplex earlier = c_mul(U, j2); /* done apart, so that a step waits for only one operation */
            j0 = (vcomplex){twice * j1.re - earlier.re, twice * j1.im - earlier.im};
        }
        vreal shrink = v_inverse_power_of_two(v_abs(j0.re) + v_abs(j0.im) + v_abs(j1.re) + v_abs(j1.im));
        j0 = c_scale(shrink, j0);
        j1 = c_scale(shrink, j1);
        j2 = c_scale(shrink, j2);
    }
    j[0] = j0;
    j[1] = j1;
    j[2] = j2;
}

/*
 * As lanes_j, but normalised: the true values are j[n]·exp(scale). The recurrence goes on down to order 0,
 * and uses exp(y) = j_0 + 2 Σ yⁿ j_n with y² = −U (DLMF 10.35.5). With `stay_real` that complex sum is
 * divided out in the scale and not in j, so that tiny imaginary parts of j keep their digits. If `rough`, ten
 * digits will do. False if this would be slower than one point after another.
 */
VECTOR bool lanes_j_sized(int m, vcomplex U, bool stay_real, bool rough, vcomplex j[3], vcomplex *scale)
{
    double size = sqrt(sqrt(v_largest(c_norm2(U))));
    if (!(size < LANE_STEPS) || v_any(~(c_norm2(U) >= 0)))
        return false;
    vcomplex y = c_pick(c_norm2(U) > 0, c_sqrt(c_times(-1, U), CMPLX(1, 1e-9)), c_all(0));
    vcomplex j0 = c_all(1), j1 = c_all(0), sum = j0;
    vreal twos = v_all(0);
    double start = rough ? larger(size + 8 * cbrt(size) + 3, larger(size, m) + 4 * cbrt(size) + 4)
                         : larger(j_start(m, size, 0), size + 12 * cbrt(size) + 4);
    for (int n = (int)start, top = n; n > 0; n--) {
        vcomplex j2 = j1;
        j1 = j0;
        j0 = c_sub(c_times(2.0 * n, j1), c_mul(U, j2));
        sum = c_add(c_mul(y, sum), j0);
        if ((top - n) % 16 == 15 || n == m + 1 || n == 1) {
            vreal largest = v_abs(j0.re) + v_abs(j0.im) + v_abs(j1.re) + v_abs(j1.im),
                  shrink = v_inverse_power_of_two(largest);
            twos += v_exponent(largest);
            j0 = c_scale(shrink, j0);
            j1 = c_scale(shrink, j1);
            j2 = c_scale(shrink, j2);
            sum = c_scale(shrink, sum);
        }
        if (n == m + 1) {
            j[0] = j0;
            j[1] = j1;
            j[2] = j2;
            twos = v_all(0);
        }
    }
    sum = c_sub(c_times(2, sum), j0);
    vreal largest = v_abs(sum.re) + v_abs(sum.im);
    vcomplex per_sum = c_reciprocal(c_scale(v_inverse_power_of_two(largest), sum));
    for (int n = 0; n < 3 && !stay_real; n++)
        j[n] = c_mul(j[n], per_sum);
    *scale = (vcomplex){y.re - LOG_2 * (twos + v_exponent(largest)), y.im};
    if (stay_real)
        *scale = c_add(*scale, c_log_where(~(vmask){0}, per_sum));
    return true;
}

/* k_0 and k_1 by the power series of bessel_k.c, for |W| up to `largest`. */
VECTOR void lanes_k_series(vcomplex W, vcomplex log_w, double largest, vcomplex k[2])
{
    vcomplex logarithm = c_add(log_w, c_all(EULER_GAMMA - LOG_2));
    vcomplex term = c_all(1), k0 = c_times(-1, logarithm), k1 = term;
    double harmonic = 0, bound = 1;
    for (int n = 1; bound > 1e-17; n++) {
        double share = 1.0 / n;
        harmonic += share;
        bound *= largest * (0.25 * share * share);
        term = c_mul(term, c_times(0.25 * share * share, W));
        vcomplex weighted = c_mul(term, c_sub(c_all(harmonic), logarithm));
        k0 = c_add(k0, weighted);
        k1 = c_add(k1, c_sub(term, c_times(2.0 * n, weighted)));
    }
    k[0] = k0;
    k[1] = k1;
}

/* Q for m = 1 by Temme's recurrence, z_{n−1} = 2(n + w) z_n − (n + ½)² z_{n+1}, scaled to stay in range. */
VECTOR vcomplex lanes_q_recurrence(vcomplex w)
{
    vreal size = v_sqrt(c_norm2(w));
    double slowest = v_largest(2 / (size + w.re));
    int start = (int)(3 + 43 * slowest + 14 * sqrt(slowest)); /* the error is exp(−4 sqrt(2n / slowest)) */
    vreal shrink = 1 / (size + (double)start), index = (double)start * shrink;
    vcomplex z = c_all(1), above = c_all(0), scaled = c_scale(shrink, w);
    for (int n = start; n > 0; n--, index -= shrink) {
        vreal half = 0.5 * index + 0.25 * shrink;
        vcomplex below = c_mul_sub((vcomplex){scaled.re + index, scaled.im}, z, c_scale(half * half, above));
        above = z;
        z = below;
    }
    return c_mul(z, c_reciprocal(c_sub(c_mul(c_add(w, c_all(0.5)), z), c_scale(shrink / 8, above))));
}

/* Raises Q's order from `first` by k_{n+1} = 2n k_n + W k_{n−1}, with one division for every 16 orders. */
VECTOR vcomplex lanes_q_raised(vcomplex Q, vcomplex W, double first, int sixteens)
{
    for (vreal twice = v_all(2 * first); sixteens > 0; sixteens--) {
        vcomplex below = Q, own = c_all(1);
        for (int n = 0; n < 16; n++, twice += 2) {
            vcomplex earlier = c_mul(W, below);
            below = own;
            own = (vcomplex){twice * own.re + earlier.re, twice * own.im + earlier.im};
        }
        Q = c_mul(below, c_reciprocal(own));
    }
    return Q;
}

/* Q for m ≥ 1, with W = w². log_w is NULL on the principal sheet. */
VECTOR vcomplex lanes_q(double m, vcomplex W, vcomplex w, const vcomplex *log_w)
{
    vreal size2 = c_norm2(w);
    vmask small = size2 <= K_SERIES_RADIUS * K_SERIES_RADIUS, plain = ~small & (w.re >= K_LEFT_LIMIT);
    if (log_w)
        plain &= v_abs(log_w->im) <= PI;
    int smalls = 0, plains = 0;
    for (int i = 0; i < LANES; i++) {
        smalls -= (int)small[i];
        plains -= (int)plain[i];
    }

    double first = is_half_order(m) ? 1.5 : 1;
    vcomplex Q = first > 1 ? c_reciprocal(c_add(c_all(1), w))
                 : plains  ? lanes_q_recurrence(c_pick(plain, w, c_all(1e4)))
                           : c_all(1);
    if (smalls && first == 1) {
        vcomplex k[2];
        lanes_k_series(W, log_w ? *log_w : c_log_where(small, w), v_largest(v_pick(small, size2, v_all(0))),
                       k);
        Q = c_pick(small, c_mul(k[0], c_reciprocal(k[1])), Q);
    }
    /*
     * Past the order |Im w| a wave no longer oscillates, and Q may have a tiny imaginary part. Dividing at
     * each step keeps its digits. Sixteen steps without that stay in range for |w| up to 1e8.
     */
    if (m > 17 && v_largest(size2) < 1e16) {
        int sixteens = (int)((smaller(v_smallest(v_abs(w.im)), m) - first) / 16);
        Q = lanes_q_raised(Q, W, first, sixteens);
        first += 16 * sixteens;
    }
    for (int n = 0; first + n < m; n++)
        Q = c_reciprocal(c_add(c_all(2 * (first + n)), c_mul(W, Q)));

    for (int i = 0; i < LANES && smalls + plains < LANES; i++)
        if (!small[i] && !plain[i])
            c_set(&Q, i, bessel_k_pair(m, c_get(w, i), log_w ? c_get(*log_w, i) : clog(c_get(w, i))).ratio);
    return Q;
}
