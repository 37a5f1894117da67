/* How a holey fiber's root moves with the frequency. */
#pragma once

#include "guide/holey/modes/solution.h"

/* `error` is that of the root, in β². */
struct dispersion solution_dispersion(const struct solution *solution, double error);
