/* A permittivity, a permeability or a conductivity as a function of a complex k. */
#pragma once

#include "special/dual.h"

struct function;

struct law {
    struct dual (*at)(const struct law *self, double complex k);

    /*
     * Up to `most` of its poles in a rectangle, or with `zeros` of its zeros. Returns how many, or −1 if they
     * cannot all be found.
     */
    int (*poles)(const struct law *self, bool zeros, double complex lo, double complex hi,
                 double complex *out, int most);

    /* For a conductivity: makes the functions whose roots may be its poles, from index 0 until NULL. */
    struct function *(*divisor)(const struct law *self, int index);
};
