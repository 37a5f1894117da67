/* What the files of the cylinder share. */
#pragma once

#include "guide/layered/engine/equations.h"

/* The tangential fields of a cylinder: E_z = e, H_z = iβh, r E_φ = βx and r H_φ = iy. */
enum { E, H, X, Y, TANGENTS };

static inline void weigh_tangents(vreal beta2, double r, vreal *weight)
{
    weight[E] = v_all(1);
    weight[H] = beta2;
    weight[X] = beta2 / (r * r);
    weight[Y] = v_all(1 / (r * r));
}

VECTOR vreal weighed(const vreal *weight, const vdual *f)
{
    return weight[E] * c_norm2(f[E].v) + weight[H] * c_norm2(f[H].v) + weight[X] * c_norm2(f[X].v) +
           weight[Y] * c_norm2(f[Y].v);
}

VECTOR void apply_transfer(const vdual transfer[TANGENTS][TANGENTS], struct basis *basis)
{
    for (int s = 0; s < 2; s++) {
        vdual next[TANGENTS];
        for (int row = 0; row < TANGENTS; row++) {
            next[row] = d_all(0);
            for (int c = 0; c < TANGENTS; c++)
                next[row] = d_add(next[row], d_mul(transfer[row][c], basis->solution[s][c]));
        }
        memcpy(basis->solution[s], next, sizeof next);
    }
}
