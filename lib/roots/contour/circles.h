/* Chen and Sivan's Algorithm 1: where the circles go. */
#pragma once

#include "roots/contour/shape.h"
#include "roots/function/function.h"

struct circle {
    double complex centre;
    double radius;
};

/* The circle round pole i of a chain of at least two. It reaches 3/4 of the way to each neighbour. */
struct circle circle_for_pole(const double complex *poles, size_t count, size_t i);

/*
 * Places a circle round each pole of a chain, trimmed to keep clear of the cut. If a region is given, circles
 * whose centres are well outside it are left out. Returns how many were placed.
 */
size_t circles_place(const double complex *poles, size_t count, const struct cut *cut,
                     const struct shape *region, struct circle *circles);
