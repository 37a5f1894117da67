/*
 * The roots of det A that are nearest to a point x, from the linear eigenproblem (A + d·A′)v = 0 for the
 * steps d to them. For one root this is as good as Newton's method. Unlike that, it is not slowed by a
 * cluster: it places all the members at once.
 */
#pragma once

#include "roots/matrix/determinant.h"

#define MOST_NEAREST 48

/*
 * Sets the `count` shortest steps, shortest first. Those beyond `reach` may be rough. False if there are not
 * so many, or memory runs out.
 */
bool pencil_nearest(const struct pencil *pencil, const struct dense *dense, int count, double reach,
                    double complex *steps);

/*
 * Improves the vector v by inverse iteration, and returns the step to its root. If v is all zeros, it becomes
 * the vector of the nearest root. Otherwise only a few iterations are made, so that within a cluster it stays
 * with the member that it came from. Its entries are in the scale of the pencil's columns. NaN on failure.
 */
double complex pencil_vector(const struct pencil *pencil, const struct dense *dense, double complex *v);
