/* Chen and Sivan's Algorithm 1: where the circles go. */
#pragma once

#include "roots/contour/shape.h"
#include "roots/function/function.h"

struct circle {
    double complex centre;
    double radius;
};

/*
 * The circle round pole i of a chain of at least two. It reaches three quarters of the way to each neighbour.
 */
struct circle circle_for_pole(const double complex *poles, size_t count, size_t i);

/* The circles for a chain that serve the region, if there is one, clear of the cut. Returns how many. */
size_t circles_place(const double complex *poles, size_t count, const struct cut *cut,
                     const struct shape *region, struct circle *circles);
