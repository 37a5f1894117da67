/* Newton's method, or the secant method, on several estimates at once, with the neighbours deflated. */
#pragma once

#include "roots/moments/deflation.h"
#include "roots/moments/retrieve.h"

#define MOST_ITERATES 8

/* Enough for two roots 1e-15 of the scale apart: until they part, each step gains a factor of 3. */
#define NEWTON_ROUNDS 48

struct newton_limits {
    double scale; /* the size of the contour that the estimates came from */
    double reach; /* how far each may move */
    int rounds;
};

/*
 * Moves up to MOST_ITERATES estimates of simple roots, which repel one another as in Aberth's method. Those
 * that converge within the limits get an error; the others stay put and get NaN.
 */
void newton(struct search *search, struct point *points, int count, struct newton_limits limits);

/* The step from x to the root by the secant through a second sample, `apart` before x. */
double complex secant_step(struct sample here, struct sample before, double complex apart,
                           double complex log_known);
