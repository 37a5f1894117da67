/* Integrals over a cross-section of functions that are smooth but for jumps across some circles. */
#pragma once

#include "base/arith.h"

#define MOST_INTEGRALS 10

struct outline {
    double complex centre; /* x + iy */
    double radius;
};

struct cubature {
    void (*integrand)(void *context, double complex point, double complex *values);
    void *context;
    int count; /* of the values */

    const struct outline *jumps;
    size_t jump_count;
    double rate; /* the functions fall off no faster than exp(−2·rate·distance) */

    struct outline disc; /* where to integrate */
    int sectors;         /* the functions are the same in this many sectors of the disc */
    double beyond;       /* if not 0, go on out to this radius, in rings that double in width */

    double tolerance; /* for each panel, as a share of `size`; the error is far less */
    /* The size of each integral. One that is 0 is found by a rough first pass, and an infinite one is not
     * tested. */
    double size[MOST_INTEGRALS];
};

/* False if the integrals were given up, or memory ran out. */
bool cubature_run(struct cubature *cubature, double complex *integrals);
