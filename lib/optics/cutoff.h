/* Where a mode stops being guided. */
#ifndef CUTOFF_H
#define CUTOFF_H

#include "optics/polarisation.h"

/* V at cutoff for a lossless step-index fiber with μ_c = μ_b and a denser core; otherwise NaN. */
double cutoff_v(const struct stack *stack, enum mode_family family, int radial);

#endif
