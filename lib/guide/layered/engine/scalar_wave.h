/* What slabs and spheres share: one wave, whose tangential fields are its value and its slope over μ or ε. */
#ifndef SCALAR_WAVE_H
#define SCALAR_WAVE_H

#include "guide/layered/engine/geometry.h"

enum { VALUE, SLOPE };

VECTOR vdual slope_divisor(const struct wave *wave, const struct medium *medium)
{
    return wave->stack->polarisation == ONLY_TE ? medium->mu : medium->eps;
}

/* A conductor allows no tangential E. False if that side is none. */
VECTOR bool start_at_conductor(const struct wave *wave, enum side side, struct basis *basis)
{
    basis->scale = d_all(0);
    basis->solution[0][VALUE] = d_all(wave->stack->polarisation == ONLY_TM);
    basis->solution[0][SLOPE] = d_all(wave->stack->polarisation == ONLY_TE);
    return wave->stack->conductor[side];
}

static inline vdual wronskian(const struct wave *wave, const struct basis *inner, const struct basis *outer)
{
    (void)wave;
    const vdual *in = inner->solution[0], *out = outer->solution[0];
    return d_sub(d_mul(in[SLOPE], out[VALUE]), d_mul(in[VALUE], out[SLOPE]));
}

#endif
