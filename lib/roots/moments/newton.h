/* Newton's method, or the secant method, on several estimates at once, with the neighbours deflated. */
#pragma once

#include "roots/moments/deflation.h"
#include "roots/moments/retrieve.h"

#define MOST_ITERATES 8

/* Enough to separate two roots 1e-15 of the scale apart: until then, each step gains only a factor of 3. */
#define NEWTON_ROUNDS 48

struct newton_limits {
    double scale; /* the size of the contour that the estimates came from */
    double reach; /* how far each may move */
    int rounds;
    bool in_pairs; /* the first two estimates may be of two close roots, and so may the next two; this needs
                      F′ */
};

/*
 * Moves up to MOST_ITERATES estimates of simple roots, which repel one another as in Aberth's method. Those
 * that converge within the limits get an error; the others stay put and get NaN.
 */
void newton(struct search *search, struct point *points, int count, struct newton_limits limits);

/*
 * The secant step, to be subtracted from x, given samples at x (`here`) and at x − apart (`before`).
 * log_known is what the deflated points contribute to the change in log F between the two.
 */
double complex secant_step(struct sample here, struct sample before, double complex apart,
                           double complex log_known);
