/* How fields cross a cylindrical layer whose ε varies with the radius. */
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

/* Every lane starts from one radius, and goes the same way. */
void graded_cross(const struct wave *wave, int i, double from, vreal to, struct basis *basis)
    PER_ISA(graded_cross);
