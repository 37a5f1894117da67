/* The roots inside a hole: the little square round a branch point, which no contour enters. */
#pragma once

#include "formula/cuts/descent.h"

/* A hole's least half-side, relative to |z|. Any nearer, rounding in z − branch would spoil a contour. */
#define HOLE_CLEARANCE 1e-10

/*
 * The half-side of a hole, from `least` to about `most`: large enough that the program's value at its edge
 * rises above rounding in double precision. If that would take a much wider hole and Arb is installed,
 * returns `least`, and Arb supplies the digits.
 */
double reach_above_rounding(struct program *program, double complex branch, double least, double most);

/*
 * The principal formula's roots within `reach` of a branch point. The branch point is itself a root if the
 * formula tends to zero there.
 */
struct hole_roots roots_in_hole(struct program *program, double complex branch, double reach);
