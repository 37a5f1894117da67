/*
 * The step-index fiber. With U = a²(k²ε_cμ_c − β²), W = a²(β² − k²ε_bμ_b), the reduced Bessel functions of
 * special/bessel.h, b_ε = ε_c j_{m+1} k_m + ε_b j_m k_{m−1}, b_μ likewise and c = m j_m k_m, we evaluate
 *
 *     F = U W b_μ b_ε − c [b_μ(ε_c W − ε_b U) + b_ε(μ_c W − μ_b U)] − c²(μ_c + μ_b)(ε_c + ε_b)
 *
 * or F = W² b_μ b_ε for m = 0. This is equation (2) of Chen and Sivan, Comput. Phys. Commun. 214 (2017) 105,
 * times U W j_m² k_m². It has the same roots, no poles, and no cancellation as U, W or k goes to zero.
 */
#include "guide/layered/engine/rod.h"

#include "guide/layered/engine/bessel_waves.h"

VECTOR vdual combine(const struct wave *wave, bool fixed, const struct vmedium *in, const struct vmedium *out,
                     vdual U, vdual W, const struct bessel_pair *j, const struct bessel_pair *k)
{
    int m = wave->m;
    /* For m = 0, k_1 = W k_{−1} stands in for the second. */
    vdual inner = d_mul(j->other, m ? k->own : d_mul(W, k->other)),
          outer = d_mul(j->own, m ? k->other : k->own);
    vdual b_mu = d_add(d_by(fixed, in->mu, inner), d_by(fixed, out->mu, outer));
    vdual b_eps = d_add(d_by(fixed, in->eps, inner), d_by(fixed, out->eps, outer));
    if (m == 0)
        return chosen_factors(wave, b_mu, b_eps);
    vdual c = d_scale(m, d_mul(j->own, k->own)),
          sums = d_mul(d_add(in->mu, out->mu), d_add(in->eps, out->eps));
    vdual cross = d_add(d_mul(b_mu, d_sub(d_by(fixed, in->eps, W), d_by(fixed, out->eps, U))),
                        d_mul(b_eps, d_sub(d_by(fixed, in->mu, W), d_by(fixed, out->mu, U))));
    return d_sub(d_mul(d_mul(U, W), d_mul(b_mu, b_eps)), d_mul(c, d_add(cross, d_by(fixed, sums, c))));
}

void rod_relation(const struct wave *wave, vdual *f, vdual *scale)
{
    int m = wave->m;
    double a = wave->stack->layer[0].radius / wave->length;
    struct vmedium in, out;
    wave_medium(wave, 0, &in);
    wave_medium(wave, 1, &out);
    vdual U = d_scale(-a * a, in.decay2), W = d_scale(a * a, out.decay2);
    struct bessel_pair j = core_pair(wave, d_scale(-1, U)), k = background_pair(wave, v_all(a));
    *f = wave->fixed ? combine(wave, true, &in, &out, U, W, &j, &k)
                     : combine(wave, false, &in, &out, U, W, &j, &k);
    *scale = d_scale(wave->stack->polarisation ? 1 : 2, d_add(j.scale, k.scale));
    for (int i = 0; i < LANES && wave->want & WANT_POLES; i++) {
        double complex j0 = c_get(j.own.v, i), w2 = c_get(W.v, i), k0 = c_get(m ? k.own.v : k.other.v, i);
        c_set(&scale->v, i, -clog(j0 * j0 * k0 * k0 * w2 * (m ? c_get(U.v, i) : w2)));
    }
}
