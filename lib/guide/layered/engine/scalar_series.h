/* How the wave of a slab or a sphere crosses a layer that is graded or bent. */
#pragma once

#include "guide/layered/engine/scalar_wave.h"

/* Every lane starts from one radius, and goes the same way. */
void scalar_series_cross(const struct wave *wave, int i, double from, vreal to, struct basis *basis)
    PER_ISA(scalar_series_cross);
