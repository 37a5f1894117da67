/*
 * K_m itself, and not only its ratios, for a register of points with Re w ≥ 0. The methods are those of
 * bessel_k.c.
 */
#pragma once

#include "special/ratio_lanes.h"

/* κ_m = γ^m K_m(γr) = mantissa · 2^twos · exp(−γ·reach). */
struct k_lanes {
    vcomplex mantissa;
    vreal twos, reach;
    vcomplex ratio[2]; /* κ_{m−1} and κ_{m−2} over κ_m */
};

/* K_0(w) and w K_1(w), both times exp(w), by Temme's recurrence normalised by its sum. If `rough`, to ten
 * digits. */
VECTOR void lanes_k_recurrence(vcomplex w, bool rough, vcomplex k[2])
{
    double slowest = v_largest(2 / (v_sqrt(c_norm2(w)) + w.re));
    double steps = rough ? 3 + 52 * slowest + 11 * sqrt(slowest) : 5 + 171 * slowest + 40 * sqrt(slowest);
    vcomplex y = c_all(1), above = c_all(0), sum = y;
    for (int n = (int)steps; n > 0; n--) {
        double share = n / ((n - 0.5) * (n - 0.5));
        vcomplex factor = c_times(2 * share, (vcomplex){w.re + n, w.im});
        vcomplex below = c_mul_sub(factor, y, c_times((n + 1.0) * share, above));
        above = y;
        y = below;
        sum = c_add(sum, y);
        if (n % 16 == 1) { /* each step grows by at most 8|w| < 1e12 */
            vreal shrink = v_inverse_power_of_two(v_abs(sum.re) + v_abs(sum.im));
            y = c_scale(shrink, y);
            above = c_scale(shrink, above);
            sum = c_scale(shrink, sum);
        }
    }
    vcomplex common = c_times(sqrt(PI / 2), c_reciprocal(c_mul(sum, c_sqrt(w, 1))));
    k[0] = c_mul(common, y);
    k[1] = c_mul(common, c_sub(c_mul(c_add(w, c_all(0.5)), y), above));
}

/*
 * Sets `order` to the mantissas of κ_{μ−2}, κ_{μ−1}, κ_μ and κ_{μ+1}, where μ = 0 or ½ is the fractional part
 * of m. Those below μ are right only if m needs them. Returns the `reach` that the four share.
 */
VECTOR vreal lanes_k_lowest(double m, vcomplex gamma2, vcomplex gamma, vreal r, const vcomplex *log_w,
                            bool rough, vcomplex order[4])
{
    vcomplex w = c_scale(r, gamma), k[2] = {w, w}, series[2];
    vreal size2 = c_norm2(w), per_r = 1 / r;
    if (is_half_order(m)) { /* κ_{1/2} = sqrt(π/2r) exp(−γr) */
        order[2] = (vcomplex){v_sqrt(PI / 2 * per_r), v_all(0)};
        order[3] = c_mul(order[2], (vcomplex){gamma.re + per_r, gamma.im});
        order[0] = order[1] = c_mul(order[2], c_reciprocal(gamma));
        return r;
    }
    vmask small = size2 <= K_SERIES_RADIUS * K_SERIES_RADIUS;
    if (v_any(~small))
        lanes_k_recurrence(c_pick(small, c_all(1e4), w), rough, k);
    if (v_any(small)) {
        lanes_k_series(c_scale(r * r, gamma2), log_w ? *log_w : c_log_where(small, w),
                       v_largest(v_pick(small, size2, v_all(0))), series);
        k[0] = c_pick(small, series[0], k[0]);
        k[1] = c_pick(small, series[1], k[1]);
    }
    order[0] = order[1] = order[2] = k[0];
    order[3] = c_scale(per_r, k[1]);
    if (m < 2) { /* κ_{−n} = κ_n/γ^2n */
        vcomplex per_gamma2 = c_reciprocal(gamma2);
        order[1] = c_mul(order[3], per_gamma2);
        order[0] = c_mul(c_add(order[2], c_scale(2 * per_r, order[1])), per_gamma2);
    }
    return v_pick(small, v_all(0), r);
}

/*
 * κ_m, by the upward recurrence κ_{n+1} = (2n/r) κ_n + γ² κ_{n−1}. log_w is log γr, and may be NULL unless γ
 * has underflowed.
 */
VECTOR void lanes_k(double m, vcomplex gamma2, vcomplex gamma, vreal r, const vcomplex *log_w, bool rough,
                    struct k_lanes *out)
{
    vcomplex order[4];
    out->reach = lanes_k_lowest(m, gamma2, gamma, r, log_w, rough, order);
    out->twos = v_all(0);
    vreal per_r = 1 / r;
    vcomplex lowest = order[0], below = order[1], own = order[2], next = order[3];
    int steps = (int)m;
    for (int n = 0; n < steps; n++) {
        if (n > 0)
            next = c_add(c_scale(2 * (m - steps + n) * per_r, own), c_mul(gamma2, below));
        lowest = below;
        below = own;
        own = next;
        if (n % 4 == 3 || n + 1 == steps) {
            vreal size = v_abs(own.re) + v_abs(own.im), shrink = v_inverse_power_of_two(size);
            out->twos += v_exponent(size);
            own = c_scale(shrink, own);
            below = c_scale(shrink, below);
            lowest = c_scale(shrink, lowest);
        }
    }
    vcomplex per_own = c_reciprocal(own);
    out->mantissa = own;
    out->ratio[0] = c_mul(below, per_own);
    out->ratio[1] = c_mul(lowest, per_own);
}
