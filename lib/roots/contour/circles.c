#include "roots/contour/circles.h"

/*
 * A circle's radius may be at most this share of its centre's distance from the cut. The trapezoidal rule
 * then gains a digit every ten points. The closing count covers whatever is trimmed off.
 */
#define CUT_RATIO 0.8

/* Below this share of its radius a trimmed circle is not worth its evaluations. */
#define LEAST_SHARE 0.3

#define HALF_REACH 0.375 /* half of the three quarters of the way that a circle reaches to each neighbour */

struct circle circle_for_pole(const double complex *poles, size_t count, size_t i)
{
    /* A pole at either end takes its one neighbour's mirror image for the other. */
    double complex before = i > 0 ? poles[i - 1] : 2 * poles[0] - poles[1];
    double complex after = i + 1 < count ? poles[i + 1] : 2 * poles[i] - poles[i - 1];
    return (struct circle){poles[i] / 4 + HALF_REACH * (before + after),
                           HALF_REACH * magnitude(after - before)};
}

/* Shrinks a circle away from the branch point and its cut. False if too little of it is left. */
static bool circle_trim(struct circle *circle, double complex branch, double cut)
{
    double complex away = circle->centre - ray_nearest(branch, direction(cut), circle->centre);
    double distance = magnitude(away), radius = circle->radius;
    if (radius <= CUT_RATIO * distance)
        return true;
    if (distance == 0)
        return false;
    /* The far edge stays where it is, so the circle still overlaps its neighbour on that side. */
    double shift = (radius - CUT_RATIO * distance) / (1 + CUT_RATIO);
    *circle = (struct circle){circle->centre + away * (shift / distance), radius - shift};
    return circle->radius >= LEAST_SHARE * radius;
}

size_t circles_place(const double complex *poles, size_t count, const struct cut *cut,
                     const struct shape *region, struct circle *circles)
{
    size_t placed = 0;
    bool principal = is_half_plane(region); /* whichever sheet was named */
    for (size_t i = 0; i < count && count > 1; i++) {
        struct circle c = circle_for_pole(poles, count, i);
        bool serves = !region || (c.radius > 0 && shape_holds(region, c.centre, c.radius / 4));
        if (serves && (!cut->exists || circle_trim(&c, cut->branch, principal ? -PI : cut->angle)))
            circles[placed++] = c;
    }
    return placed;
}
