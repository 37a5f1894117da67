/* Which of a function's cuts its argument crosses in a cell. */
#pragma once

#include "formula/value/code.h"
#include "roots/contour/fence.h"

/* The last means that precision ran out. */
enum crossing { CROSSES_NONE, CROSSES_ONE, CROSSES_MORE, CROSSES_UNKNOWN };

/*
 * The argument must be analytic in the cell, and clear of the branch points. Its angle about each is then
 * harmonic, so the edge shows its whole range. With CROSSES_ONE this fills in all of `across` but its side.
 */
enum crossing crossing_in(const struct instruction *step, const struct fence *fence,
                          struct continuation *across, size_t *evaluations);

/* The same close to a point, for the nearest cut; with the side that the point is on. Returns the distance to
 * that cut, and lowers `room` to that of the nearest branch point. */
double crossing_near(const struct instruction *step, double complex z, struct continuation *across,
                     double *room);

/*
 * Whether two steps have the same cuts and the same argument, so that they are always on one side together.
 */
bool share_cuts(const struct instruction *a, const struct instruction *b);
