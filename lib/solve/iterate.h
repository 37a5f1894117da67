/* Newton's method, or the secant method, on several estimates at once, with the neighbours deflated. */
#ifndef ITERATE_H
#define ITERATE_H

#include "solve/known.h"
#include "solve/retrieve.h"

/*
 * Moves up to MAX_RANK estimates of simple roots, which repel one another as in Aberth's method. `scale` is
 * the size of the contour they came from. Those that converge get an error; the others stay put and get NaN.
 */
void iterate(struct search *search, struct point *points, int count, double scale, double leash);

/* The step from x to the root by the secant through a second sample, `apart` before x. */
double complex secant_step(struct sample here, struct sample before, double complex apart,
                           double complex log_known);

#endif
