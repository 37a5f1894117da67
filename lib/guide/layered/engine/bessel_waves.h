/*
 * The scalar waves of a cylinder's or sphere's core and background, as the reduced functions of
 * special/bessel.h.
 */
#pragma once

#include "guide/layered/engine/unknown.h"
#include "special/k_lanes.h"

/* The functions of the wave's own order and of a neighbouring one are exp(scale) times these. */
struct bessel_pair {
    vdual own, other, scale;
};

/*
 * In the lanes where `moves` is set, puts the derivative of log `own` into the scale, so that only the ratio
 * of the two orders varies. struct relation_value says why.
 */
VECTOR void keep_ratio(struct bessel_pair *pair, vmask moves)
{
    pair->scale.d = c_pick(moves, c_mul(pair->own.d, c_reciprocal(pair->own.v)), c_all(0));
    pair->own.d = c_pick(moves, c_all(0), pair->own.d);
    pair->other.d = c_sub(pair->other.d, c_mul(pair->scale.d, pair->other.v));
}

/* The logarithm of the factor that the ratios of lanes_j lack, from k_{m+1} j_m + W k_m j_{m+1} = 1. */
VECTOR vcomplex size_by_wronskian(double m, vcomplex W, const vcomplex *j)
{
    struct k_lanes k;
    vcomplex y = c_pick(c_norm2(W) > 0, c_sqrt(W, CMPLX(1, 1e-9)), c_all(0));
    lanes_k(m + 1, W, y, v_all(1), NULL, false, &k);
    vcomplex sum = c_mul(k.mantissa, c_add(j[0], c_mul(c_mul(W, k.ratio[0]), j[1])));
    vcomplex scale = c_sub(y, c_log_where(~(vmask){0}, sum));
    scale.re -= LOG_2 * k.twos;
    return scale;
}

/* Sets j_m, j_{m+1} and j_{m+2} at W = γ²r², and returns the logarithm of the factor that they lack. */
VECTOR vcomplex sized_core_waves(const struct wave *wave, vcomplex W, vcomplex j[3])
{
    vcomplex U = c_times(-1, W), scale = c_all(0);
    if (!is_half_order(wave->order) &&
        lanes_j_sized(wave->m, U, !(wave->want & WANT_ANY_PHASE), wave->want & WANT_ROUGH, j, &scale))
        return scale;
    lanes_j(wave->order, U, j);
    return size_by_wronskian(wave->order, W, j);
}

/* j_m and j_{m+1} at W = γ²r². */
VECTOR struct bessel_pair core_pair(const struct wave *wave, vdual W)
{
    vcomplex j[3] = {W.v, W.v, W.v}, half = c_times(0.5, W.d), scale = c_all(0);
    if (wave->want & WANT_VALUE)
        scale = sized_core_waves(wave, W.v, j);
    else
        lanes_j(wave->order, c_times(-1, W.v), j);
    struct bessel_pair pair = {{j[0], c_mul(j[1], half)}, {j[1], c_mul(j[2], half)}, {scale, c_all(0)}};
    if (wave->path) /* but not beside a zero of J_m */
        keep_ratio(&pair, c_norm2(j[1]) * v_sqrt(c_norm2(W.v)) <= 4 * c_norm2(j[0]));
    return pair;
}

/* log k_m, for a wave that decays little or grows. `log_w` is used only if the wave has logarithms. */
VECTOR vcomplex log_of_outgoing(const struct wave *wave, double order, vreal r, vcomplex w, vcomplex log_w)
{
    vcomplex logarithm = c_all(0);
    vmask hard = ~(w.re >= K_LEFT_LIMIT) | ~(v_abs(w.im) > -w.re) | ~(c_norm2(w) < 1e16);
    if (wave->want & WANT_ANY_PHASE && !v_any(hard) && !(wave->has_log && v_any(v_abs(log_w.im) > PI))) {
        struct k_lanes k;
        lanes_k(order, wave->outer_decay2.v, wave->outer_decay, r, wave->has_log ? &log_w : NULL,
                wave->want & WANT_ROUGH, &k);
        logarithm = c_sub(c_log_where(~(vmask){0}, k.mantissa), c_scale(k.reach, wave->outer_decay));
        logarithm.re += LOG_2 * k.twos + order * v_log(r);
        return logarithm;
    }
    for (int i = 0; i < LANES; i++) {
        double complex own = wave->has_log ? c_get(log_w, i) : clog(c_get(w, i));
        bool repeats = i && c_get(w, i) == c_get(w, i - 1) && c_get(log_w, i) == c_get(log_w, i - 1);
        c_set(&logarithm, i, repeats ? c_get(logarithm, i - 1) : bessel_k_pair(order, c_get(w, i), own).log);
    }
    return logarithm;
}

/* k_m and k_{m−1} at w = γr, or for m = 0, k_1 and k_0. */
VECTOR struct bessel_pair background_pair(const struct wave *wave, vreal r)
{
    double order = larger(wave->order, 1);
    vdual W = d_stretch(r * r, wave->outer_decay2);
    vcomplex w = c_scale(r, wave->outer_decay), log_w = w, Q, own = c_all(1), scale = c_all(0);
    if (wave->has_log)
        log_w = (vcomplex){wave->log_decay.re + v_log(r), wave->log_decay.im};
    bool decays = !v_any(~(w.re > 0.1 * v_abs(w.im))) && !(wave->has_log && v_any(v_abs(log_w.im) > PI));
    if (wave->want & WANT_VALUE && decays) {
        struct k_lanes k;
        lanes_k(order, wave->outer_decay2.v, wave->outer_decay, r, wave->has_log ? &log_w : NULL,
                wave->want & WANT_ROUGH, &k);
        Q = c_scale(1 / r, k.ratio[0]);
        own = k.mantissa;
        scale = c_scale(-k.reach, wave->outer_decay);
        scale.re += LOG_2 * k.twos + order * v_log(r);
    } else {
        Q = lanes_q(order, W.v, w, wave->has_log ? &log_w : NULL);
    }
    if (wave->want & WANT_VALUE && !decays)
        scale = log_of_outgoing(wave, order, r, w, log_w);
    struct bessel_pair pair = {{c_all(1), c_times(-0.5, c_mul(Q, W.d))},
                               {Q, c_mul(c_sub(c_times(order - 1, Q), c_all(0.5)), wave->outer_rate)},
                               {scale, c_all(0)}};
    if (wave->want & WANT_VALUE && decays) {
        pair.own = d_by(true, (vdual){own, own}, pair.own);
        pair.other = d_by(true, (vdual){own, own}, pair.other);
    }
    if (wave->path)
        keep_ratio(&pair, ~(vmask){0});
    return pair;
}
