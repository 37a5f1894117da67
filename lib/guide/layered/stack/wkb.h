/* The WKB phase of a stack, which says roughly where its modes are. */
#pragma once

#include "guide/layered/stack/stack.h"

/* ∫ sqrt(Re k²εμ − β² − m²/r²) dr over the layers from `first` to before `end`, where that is real. With
 * `axial` it is of the wave that has E_z, whose first two terms are multiplied by |ε_z/ε|. */
double wkb_phase(const struct stack *stack, int first, int end, double m, double beta2, bool axial);

/* The β² that has about `count` guided modes above it: the `level` of roots/function/domain.h. */
double complex wkb_level(const struct stack *stack, double count);
