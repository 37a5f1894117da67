/* What slabs and spheres share: one wave, whose tangential fields are its value and its slope over μ or ε. */
#pragma once

#include "guide/layered/engine/equations.h"

enum { VALUE, SLOPE };

VECTOR vdual slope_divisor(const struct wave *wave, const struct vmedium *medium)
{
    return wave->stack->polarisation == ONLY_TE ? medium->mu : axial_permittivity(medium);
}

/* The μ or ε that the field normal to the interfaces is divided by. */
VECTOR vdual normal_divisor(const struct wave *wave, const struct vmedium *medium)
{
    return wave->stack->polarisation == ONLY_TE ? medium->mu : medium->eps;
}

/* Starts the wave with no tangential E, as on a perfect conductor. Returns whether that side is one. */
VECTOR bool start_at_conductor(const struct wave *wave, enum side side, struct basis *basis)
{
    basis->scale = d_all(0);
    basis->solution[0][VALUE] = d_all(wave->stack->polarisation == ONLY_TM);
    basis->solution[0][SLOPE] = d_all(wave->stack->polarisation == ONLY_TE);
    return wave->stack->conductor[side];
}

/*
 * TE's slope loses iks times its value, and TM's value gains is/k times its slope. On a sphere, k stands for
 * kr, and in a bend for k times the stretch.
 */
static inline void pass_sheet(const struct wave *wave, double r, vdual sheet, struct basis *basis)
{
    vdual k = d_scale(wave->stack->geometry->flat ? stack_stretch(wave->stack, r * wave->length) : r,
                      wave->k),
          *t = basis->solution[0];
    if (wave->stack->polarisation == ONLY_TE)
        t[SLOPE] = d_add(t[SLOPE], d_mul(d_times(-I, sheet), d_mul(k, t[VALUE])));
    else
        t[VALUE] = d_add(t[VALUE], d_mul(d_times(I, sheet), d_mul(d_reciprocal(k), t[SLOPE])));
}

static inline vdual wronskian(const struct wave *wave, const struct basis *inner, const struct basis *outer)
{
    (void)wave;
    const vdual *in = inner->solution[0], *out = outer->solution[0];
    return d_sub(d_mul(in[SLOPE], out[VALUE]), d_mul(in[VALUE], out[SLOPE]));
}
