/* The third and fourth derivatives of a mode's propagation constant in the frequency. */
#pragma once

#include "guide/mode/mode.h"

/* d³β/dk³ and d⁴β/dk⁴, materials included. An error is infinite if the root cannot be followed. */
struct higher_dispersion {
    double complex derivative[2];
    double error[2];
};

/* `own` holds the root's first two derivatives. `family` may be NO_FAMILY. */
struct higher_dispersion higher_dispersion(const struct function *function, const struct root *root,
                                           enum mode_family family, const struct dispersion *own,
                                           struct tuner tuner);
