/* Chen and Sivan's Algorithm 1: where the circles go. */
#ifndef PLACE_H
#define PLACE_H

#include "contour/shape.h"

struct circle {
    double complex centre;
    double radius;
};

/* The circle round pole i of a chain of at least two. It reaches three quarters of the way to each neighbour.
 */
struct circle circle_for_pole(const double complex *poles, size_t count, size_t i);

/* Shrinks a circle away from the branch point and its cut. False if too little of it is left. */
bool circle_trim(struct circle *circle, double complex branch, double cut);

/* Whether the circle's roots are likely to be wanted. */
bool circle_serves(struct circle circle, const struct shape *region);

#endif
