/* Moments round a rectangle, by adaptive quadrature on its edges. */
#pragma once

#include "roots/count/panel.h"
#include "roots/moments/retrieve.h"

enum outcome {
    MEASURED,
    OUTDATED,   /* a root or pole turned up on the way, so measure again */
    JUMPS,      /* the function jumps, or the quadrature does not converge */
    OVERFLOWED, /* the function is not finite on an edge */
    EXHAUSTED,  /* the search has run out of evaluations or of memory */
};

struct moments {
    /* s_k = Σ order·((x − centre)/radius)^k, over the roots and poles in the cell that are not yet known. */
    double complex s[MOMENTS];
    double complex centre;
    double radius;
    double error;
};

/* The first `count` moments, with every panel's error below the tolerance or down to rounding. */
enum outcome rectangle_moments(struct search *search, struct panels *panels, struct box cell,
                               double tolerance, int count, struct moments *moments);

/* Where edges and cells are divided: the same place for both, so that a cell's halves reuse its panels. */
double complex dividing_point(const struct search *search, double complex a, double complex b);
