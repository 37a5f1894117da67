/* The scalar waves of a cylinder's core and background, as the reduced functions of special/bessel.h. */
#ifndef BESSEL_WAVES_H
#define BESSEL_WAVES_H

#include "geometry/unknown.h"
#include "special/ratio_lanes.h"

/* Two neighbouring orders: exp(scale) times these. */
struct bessel_pair {
    vdual own, other, scale;
};

/* Moves the change of `own` into the scale, where `moves` is set. See struct relation_value. */
VECTOR void keep_ratio(struct bessel_pair *pair, vmask moves)
{
    pair->scale.d = c_pick(moves, c_mul(pair->own.d, c_reciprocal(pair->own.v)), c_all(0));
    pair->own.d = c_pick(moves, c_all(0), pair->own.d);
    pair->other.d = c_sub(pair->other.d, c_mul(pair->scale.d, pair->other.v));
}

/* j_m and j_{m+1} at W = γ²r². */
VECTOR struct bessel_pair core_pair(const struct wave *wave, vdual W)
{
    vcomplex j[3], half = c_times(0.5, W.d);
    lanes_j(wave->m, c_times(-1, W.v), j);
    struct bessel_pair pair = {{j[0], c_mul(j[1], half)}, {j[1], c_mul(j[2], half)}, d_all(0)};
    for (int i = 0; i < LANES && wave->want & WANT_VALUE; i++) {
        struct j_chain c = bessel_j_chain(wave->m, -c_get(W.v, i));
        int larger_one = norm2(c.j[1]) > norm2(c.j[0]);
        c_set(&pair.scale.v, i, c.scale + clog(c.j[larger_one] / c_get(j[larger_one], i)));
    }
    if (wave->path) /* but not beside a zero of J_m */
        keep_ratio(&pair, c_norm2(j[1]) * v_sqrt(c_norm2(W.v)) <= 4 * c_norm2(j[0]));
    return pair;
}

/* k_m and k_{m−1} at w = γr, or for m = 0, k_1 and k_0. */
VECTOR struct bessel_pair background_pair(const struct wave *wave, vreal r)
{
    int order = wave->m ? wave->m : 1;
    vdual W = d_stretch(r * r, wave->outer_decay2);
    vcomplex w = c_scale(r, wave->outer_decay), log_w = w;
    if (wave->has_log)
        log_w = (vcomplex){wave->log_decay.re + (v_any(r != 1) ? v_log(r) : v_all(0)), wave->log_decay.im};
    vcomplex Q = lanes_q(order, W.v, w, wave->has_log ? &log_w : NULL);
    struct bessel_pair pair = {{c_all(1), c_times(-0.5, c_mul(Q, W.d))},
                               {Q, c_mul(c_sub(c_times(order - 1, Q), c_all(0.5)), wave->outer_rate)},
                               d_all(0)};
    for (int i = 0; i < LANES && wave->want & WANT_VALUE; i++)
        c_set(&pair.scale.v, i,
              bessel_k_pair(order, c_get(w, i), wave->has_log ? c_get(log_w, i) : clog(c_get(w, i))).log);
    if (wave->path)
        keep_ratio(&pair, ~(vmask){0});
    return pair;
}

#endif
