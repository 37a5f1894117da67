/* Where a mode stops being guided. */
#pragma once

#include "guide/layered/modes/polarisation.h"

/* V at cutoff for a lossless step-index fiber with μ_c = μ_b and a denser core; otherwise NaN. */
double cutoff_v(const struct stack *stack, enum mode_family family, int radial);

enum cutoff_outcome { CUTOFF_FOUND, NO_CUTOFF, CUTOFF_OUT_OF_RANGE, CUTOFF_UNRESOLVED };

/*
 * The k below the function's own at which a guided root stops being guided: where the count of guided modes
 * of its order falls below its place among them. Modes of one order never change places unless they are TE
 * and TM.
 */
enum cutoff_outcome cutoff_wavenumber(const struct function *function, const struct root *root,
                                      enum mode_family family, struct tuner tuner, double *k);
