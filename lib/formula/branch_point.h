/* The little square round a branch point, which no contour enters. */
#ifndef BRANCH_POINT_H
#define BRANCH_POINT_H

#include "formula/code.h"
#include "function/root.h"

/* Of |z|. Nearer than this, rounding in the distance from the branch point would spoil a contour. */
#define CLEARANCE 1e-10

/* The half-side of that square, from `least` to `most`: enough for this code to rise above its rounding. */
double reach_above_rounding(const struct code *code, double complex branch, double least, double most);

enum beside { NO_ROOT, ONE_ROOT, UNSURE };

/* Whether the principal formula has a root within `reach` of a branch point, or tends to zero there. */
enum beside root_beside(const struct code *code, double complex branch, double reach, struct root *root);

#endif
