/* The cell in which a function is analytic, and the small holes round its branch points nearby. */
#pragma once

#include "roots/contour/shape.h"

/* A hole is so wide that rounding changes the function at its edge by no more than this share. */
#define HOLE_NOISE 1e-5

struct fence {
    struct box cell; /* no count may go outside it */
    const struct box *holes;
    size_t hole_count;
};

struct clearance {
    double distance; /* of the nearest hole's centre */
    double noise;
};

/* From far off, a branch point and a root beside it can all but cancel, so values give no warning of them. */
static inline struct clearance fence_clearance(const struct fence *fence, struct box box)
{
    struct clearance c = {INFINITY, 0};
    for (size_t i = 0; i < fence->hole_count; i++) {
        double complex centre = box_centre(fence->holes[i]), half = box_half(fence->holes[i]);
        double complex apart = box_nearest(box, centre) - centre;
        double size = smaller(creal(half), cimag(half));
        double distance = larger(larger(fabs(creal(apart)), fabs(cimag(apart))), size / 4 + DBL_MIN);
        c = (struct clearance){smaller(distance, c.distance), larger(HOLE_NOISE * size / distance, c.noise)};
    }
    return c;
}
