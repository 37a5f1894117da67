/* How fields cross a cylindrical layer whose ε varies with the radius. */
#pragma once

#include "guide/layered/engine/tangents.h"

/* Every lane starts from one radius, and goes the same way. */
void graded_cross(const struct wave *wave, int i, double from, vreal to, struct basis *basis)
    PER_ISA(graded_cross);
