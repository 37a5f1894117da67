/* Newton's method, or the secant method, on several estimates at once, with the neighbours deflated. */
#ifndef NEWTON_H
#define NEWTON_H

#include "moments/deflation.h"
#include "moments/retrieve.h"

/*
 * Moves up to MAX_RANK estimates of simple roots, which repel one another as in Aberth's method. `scale` is
 * the size of the contour they came from. Those that converge within `reach` get an error; the others stay
 * put and get NaN.
 */
void newton(struct search *search, struct point *points, int count, double scale, double reach);

/* The step from x to the root by the secant through a second sample, `apart` before x. */
double complex secant_step(struct sample here, struct sample before, double complex apart,
                           double complex log_known);

#endif
