/* The WKB phase of a stack, which says roughly where its modes are. */
#pragma once

#include "guide/layered/stack/stack.h"

/* ∫ sqrt(Re k²εμ − β² − m²/r²) dr over the layers from `first` to before `end`, where that is real. */
double wkb_phase(const struct stack *stack, int first, int end, double m, double beta2);

/* The β² that has about `count` guided modes above it: the `level` of roots/function/domain.h. */
double complex wkb_level(const struct stack *stack, double count);
