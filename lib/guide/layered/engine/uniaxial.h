/* A fiber's core and layers where ε_z differs from the transverse ε. */
#pragma once

#include "guide/layered/engine/tangents.h"

/* The `start` and the `cross` of struct equations, for such a medium. */
void uniaxial_start(const struct wave *wave, const struct vmedium *in, vreal r, struct basis *basis)
    PER_ISA(uniaxial_start);
void uniaxial_cross(const struct wave *wave, const struct vmedium *in, vreal from, vreal to,
                    struct basis *basis) PER_ISA(uniaxial_cross);

/*
 * How far outwards from r layer i may be crossed before one of its two waves has outgrown the other, in any
 * lane but those that are `ignored`.
 */
double uniaxial_stride(const struct wave *wave, int i, double r, vmask ignored) PER_ISA(uniaxial_stride);

/*
 * Crosses the whole of a uniform layer at once, in the lanes where one wave outgrows the other by more than
 * rounding, and returns those lanes. The solutions are mixed, so this serves the relation but not the fields.
 */
vmask uniaxial_leap(const struct wave *wave, int i, struct basis *basis) PER_ISA(uniaxial_leap);
