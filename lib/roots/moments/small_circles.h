/* Small contours round one point: they confirm it, give its order, and separate it from any close by. */
#pragma once

#include "roots/moments/deflation.h"

struct isolation {
    double radius; /* of the first circle */
    bool anchored; /* the point is known to be a root or pole, so shrink past whatever else is near */
    double goal;   /* an error that is good enough for an anchored simple root */
};

/*
 * Whether one root or pole, of any order, lies near point->x once the neighbours are deflated; if so, fills
 * in the point. Its order on entry is a hint. A cluster that rounding can resolve is not one point.
 */
bool isolate(struct search *search, struct point *point, struct isolation how);

/* Whether the count round a circle is clearly zero, once the neighbours are deflated. */
bool is_empty_ring(struct search *search, double complex centre, double radius);
