/* A permittivity or permeability as a function of a complex k. */
#pragma once

#include "special/dual.h"

struct law {
    struct dual (*at)(const struct law *self, double complex k);

    /* Up to `most` of its poles in a rectangle. Returns how many, or −1 if they cannot all be found. */
    int (*poles)(const struct law *self, double complex lo, double complex hi, double complex *out, int most);
};
