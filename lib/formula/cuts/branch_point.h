/* The little square round a branch point, which no contour enters. */
#pragma once

#include "formula/cuts/descent.h"

/* Of |z|. Nearer than this, rounding in the distance from the branch point would spoil a contour. */
#define CLEARANCE 1e-10

/*
 * The half-side of that square, from `least` to `most`: enough for this program to rise above its rounding in
 * double precision, unless that would take so much that Arb had better help.
 */
double reach_above_rounding(struct program *program, double complex branch, double least, double most);

/* The principal formula's roots within `reach` of a branch point, which is one itself if the formula tends to
 * zero there. */
struct beside roots_beside(struct program *program, double complex branch, double reach);
