/* The name of the mode of a round fiber that a holey fiber's core mode is most like. */
#pragma once

#include "guide/holey/modes/solution.h"

/*
 * Whether the mode's index is below a core's and above every other medium's, so that it belongs to the cores.
 */
bool is_held_by_index(const struct solution *solution);

/*
 * The name has no family unless most of the power is in the cores, by `core_fraction`, and the mode is like
 * one mode there.
 */
struct mode_name core_mode_name(const struct solution *solution, double core_fraction);
