/* Where a mode stops being guided. */
#pragma once

#include "guide/layered/modes/polarisation.h"

/* V at cutoff for a lossless step-index fiber with μ_c = μ_b and a denser core; otherwise NaN. */
double cutoff_v(const struct stack *stack, enum mode_family family, int radial);

enum cutoff_outcome { CUTOFF_FOUND, NO_CUTOFF, CUTOFF_OUT_OF_RANGE, CUTOFF_UNRESOLVED };

/*
 * The wavenumber, below the function's own, at which a guided mode is cut off. If the mode is the nth of its
 * order, that is where fewer than n modes are guided. This holds because modes of one order never change
 * places, but for TE and TM modes, which are counted apart.
 */
enum cutoff_outcome cutoff_wavenumber(const struct function *function, const struct root *root,
                                      enum mode_family family, struct tuner tuner, double *k);
