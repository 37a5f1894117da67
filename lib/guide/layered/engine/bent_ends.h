/* The fields in the substrate and the cover of a bent slab. */
#pragma once

#include "guide/layered/engine/scalar_wave.h"

/* stack_stretch() in each lane. At the centre of the bend and beyond it, a tiny number stands in. */
VECTOR vreal bent_stretch(const struct wave *wave, vreal x)
{
    vreal stretch = x;
    for (int lane = 0; lane < LANES; lane++)
        stretch[lane] = larger(stack_stretch(wave->stack, x[lane] * wave->length), 1e-30);
    return stretch;
}

void bent_start(const struct wave *wave, enum side side, vreal x, struct basis *basis) PER_ISA(bent_start);
