/* A fiber's core and layers where ε_z differs from the transverse ε. */
#pragma once

#include "guide/layered/engine/tangents.h"

/* The `start` and the `cross` of struct equations, for such a medium. */
void uniaxial_start(const struct wave *wave, const struct vmedium *in, vreal r, struct basis *basis)
    PER_ISA(uniaxial_start);
void uniaxial_cross(const struct wave *wave, const struct vmedium *in, vreal from, vreal to,
                    struct basis *basis) PER_ISA(uniaxial_cross);

/* How far outwards from r layer i may be crossed before one of its two waves has outgrown the other. */
double uniaxial_stride(const struct wave *wave, int i, double r) PER_ISA(uniaxial_stride);
