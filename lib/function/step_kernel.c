/* The relation of step.h, a register at a time. This file is compiled once for each instruction set. */
#include "function/step.h"
#include "special/ratio_lanes.h"

#include <stdlib.h>

#ifndef KERNEL
#define KERNEL step_kernel_portable
#endif

VECTOR vcomplex load(const struct column *column, size_t at)
{
    vcomplex z;
    memcpy(&z.re, column->re + at, sizeof z.re);
    memcpy(&z.im, column->im + at, sizeof z.im);
    return z;
}

VECTOR void store(struct column *column, size_t at, vcomplex z)
{
    memcpy(column->re + at, &z.re, sizeof z.re);
    memcpy(column->im + at, &z.im, sizeof z.im);
}

/* W, k_m and k_{m−1} with their derivatives, the last two divided by the value of k_m. */
VECTOR void cladding(int m, const struct step_block *block, size_t at, vdual *W, vdual *k0, vdual *k1)
{
    vcomplex Q = c_all(block->ratio), dlog_W = c_all(0);
    *W = (vdual){load(&block->W, at), dlog_W};
    if (block->cladding == FACING) {
        W->d = load(&block->dW, at);
        dlog_W = c_mul(W->d, c_reciprocal(W->v));
        Q = lanes_q(m, W->v, c_sqrt(W->v, block->facing), NULL);
    } else if (block->cladding == EXPLICIT) {
        vcomplex log_w = load(&block->log_w, at);
        dlog_W = load(&block->dW, at);
        W->d = c_mul(W->v, dlog_W);
        Q = lanes_q(m, W->v, load(&block->w, at), &log_w);
    }
    *k0 = (vdual){c_all(1), c_times(-0.5, c_mul(Q, W->d))};
    *k1 = (vdual){Q, c_mul(c_sub(c_times(m - 1, Q), c_all(0.5)), dlog_W)};
}

void KERNEL(const struct fiber *fiber, struct step_block *block)
{
    int m = abs(fiber->m);
    double complex mu_c = fiber->layer[0].mu, eps_b = fiber->layer[1].eps, mu_b = fiber->layer[1].mu;
    for (size_t at = 0; at < block->count; at += LANES) {
        vdual U = {load(&block->U, at), load(&block->dU, at)}, W, k0, k1, F;
        vdual eps_c = {c_all(fiber->layer[0].eps), c_all(0)};
        if (block->cladding == UNCHANGING)
            eps_c = (vdual){load(&block->dW, at), c_all(1)};
        vcomplex j[3], half = c_times(-0.5, U.d);
        lanes_j(m, U.v, j);
        vdual j0 = {j[0], c_mul(j[1], half)}, j1 = {j[1], c_mul(j[2], half)};
        cladding(m ? m : 1, block, at, &W, &k0, &k1);

        /* For m = 0, k0 and k1 hold k_1 = W k_{−1} and k_0. */
        vdual inner = d_mul(j1, m ? k0 : d_mul(W, k1)), outer = d_mul(j0, m ? k1 : k0);
        vdual b_mu = d_add(d_times(mu_c, inner), d_times(mu_b, outer));
        vdual b_eps = d_add(d_mul(eps_c, inner), d_times(eps_b, outer));
        F = d_mul(b_mu, b_eps);
        if (m) {
            vdual c = d_times(m, d_mul(j0, k0)), eps_sum = {c_add(eps_c.v, c_all(eps_b)), eps_c.d};
            vdual cross = d_add(d_mul(b_mu, d_sub(d_mul(eps_c, W), d_times(eps_b, U))),
                                d_mul(b_eps, d_sub(d_times(mu_c, W), d_times(mu_b, U))));
            F = d_sub(d_mul(d_mul(U, W), F), d_mul(c, d_add(cross, d_mul(c, d_times(mu_c + mu_b, eps_sum)))));
        }
        store(&block->f, at, F.v);
        store(&block->df, at, F.d);
        store(&block->j0, at, j[0]);
        store(&block->j1, at, j[1]);
    }
}
