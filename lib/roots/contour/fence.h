/*
 * A formula with cuts is searched one cell at a time (see formula/cuts/cuts.c). A fence tells the solver the
 * cell in which the function is analytic, and the holes nearby: small boxes round branch points, which no
 * contour enters.
 */
#pragma once

#include "roots/contour/shape.h"

/* A hole is made wide enough that the function's relative rounding error at its edge is at most this. */
#define HOLE_NOISE 1e-5

struct fence {
    struct box cell; /* no count may go outside it */
    const struct box *holes;
    size_t hole_count;
};

struct clearance {
    double distance; /* from the box to the nearest hole's centre */
    double noise;    /* the relative rounding error to expect in the function there */
};

/*
 * How near a box is to the holes. Contours need to be told: from far off, a branch point and a root beside it
 * can all but cancel, so the function's values give no warning of them.
 */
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
