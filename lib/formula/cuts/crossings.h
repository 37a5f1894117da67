/* Which of a function's cuts its argument crosses in a cell. */
#pragma once

#include "formula/value/code.h"
#include "roots/contour/fence.h"

/*
 * How many cuts are crossed. CROSSES_MORE asks for a smaller cell; CROSSES_UNKNOWN means precision ran out.
 */
enum crossing { CROSSES_NONE, CROSSES_ONE, CROSSES_MORE, CROSSES_UNKNOWN };

/*
 * Finds which cuts the step's argument crosses in the fence's cell. The argument must be analytic there, and
 * keep clear of the cuts' ends. Its angle about each end is then harmonic, so the cell's edge shows the whole
 * range of that angle. With CROSSES_ONE this fills in all of `across` but its side.
 */
enum crossing crossing_in(const struct instruction *step, const struct fence *fence,
                          struct continuation *across, size_t *evaluations);

/*
 * Fills in `across` for a cut that passes near z, with the side that z is on. Returns the distance from z to
 * that cut, or infinity, and lowers *room to the distance of the nearest branch point.
 */
double crossing_near(const struct instruction *step, double complex z, struct continuation *across,
                     double *room);

/* Whether two steps have the same cuts and argument, so that they are always on one side together. */
bool share_cuts(const struct instruction *a, const struct instruction *b);
