/* The name of the mode of a round fiber that a holey fiber's core mode is most like. */
#pragma once

#include "guide/holey/modes/solution.h"

/* The name has no family if the mode does not belong to the cores, or is like no one mode there. */
struct mode_name core_mode_name(const struct solution *solution, const double *core_fractions);
