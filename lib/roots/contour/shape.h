/* Regions and contours. */
#pragma once

#include "base/arith.h"

/*
 * Cells and edges are divided at this fraction of their length. It is not ½, so that cuts and axes of
 * symmetry do not fall on the inner edges.
 */
#define OFF_CENTRE 0.4858237

#define MAX_COORDINATE 1e300 /* leaves room for margins and sums */

struct box {
    double complex lo, hi; /* the lower left and upper right corners */
};

/*
 * A SHAPE_ELLIPSE is inscribed in its box. SHAPE_HALF_PLANE is Re z > Re branch, on the sheet where |arg(z −
 * branch)| < π/2. SHAPE_RIGHT_PART is the part of that half-plane from its box's left edge on. Those two are
 * unbounded, and their boxes only say where most of the roots are.
 */
enum shape_kind { SHAPE_BOX, SHAPE_ELLIPSE, SHAPE_HALF_PLANE, SHAPE_RIGHT_PART };

struct shape {
    enum shape_kind kind;
    struct box box;
};

static inline bool is_half_plane(const struct shape *shape)
{
    return shape && (shape->kind == SHAPE_HALF_PLANE || shape->kind == SHAPE_RIGHT_PART);
}

static inline double complex box_centre(struct box b)
{
    return b.lo / 2 + b.hi / 2;
}

/* Half the width, plus i times half the height. */
static inline double complex box_half(struct box b)
{
    return b.hi / 2 - b.lo / 2;
}

static inline struct box box_around(double complex centre, double half_width, double half_height)
{
    return (struct box){centre - CMPLX(half_width, half_height), centre + CMPLX(half_width, half_height)};
}

static inline struct shape disc(double complex centre, double radius)
{
    return (struct shape){SHAPE_ELLIPSE, box_around(centre, radius, radius)};
}

static inline struct box box_widened(struct box b, double margin)
{
    return (struct box){b.lo - CMPLX(margin, margin), b.hi + CMPLX(margin, margin)};
}

static inline bool box_holds(struct box b, double complex z)
{
    return creal(z) >= creal(b.lo) && creal(z) <= creal(b.hi) && cimag(z) >= cimag(b.lo) &&
           cimag(z) <= cimag(b.hi);
}

static inline bool box_is_empty(struct box b)
{
    return creal(b.lo) >= creal(b.hi) || cimag(b.lo) >= cimag(b.hi);
}

/* Contours run outside a region's edge by a margin of up to 2·WIDEST_MARGIN·margin_base(box). */
#define WIDEST_MARGIN 0.0213 /* not a round number, so that edges miss the places where roots like to be */
#define POINT_MARGIN 1e-100  /* the margin of a region that is a single point */
#define MARGIN_ASPECT 0.05

/* The box's shorter half-side, but at least MARGIN_ASPECT times the longer. */
static inline double margin_base(struct box b)
{
    double complex half = box_half(b);
    return larger(smaller(creal(half), cimag(half)), MARGIN_ASPECT * larger(creal(half), cimag(half)));
}

struct box box_between(double complex a, double complex b); /* any two opposite corners */
struct box box_union(struct box a, struct box b);
struct box box_overlap(struct box a, struct box b); /* has lo beyond hi if they do not meet */
bool box_meets(struct box a, struct box b);
double complex box_nearest(struct box box, double complex z); /* its point nearest to z */

/* The four parts of `box` left of, right of, below and above a hole that meets it. Some may be empty. */
void box_without(struct box box, struct box hole, struct box rest[4]);

/* Shapes are closed, and `slack` widens them further. */
bool shape_holds(const struct shape *shape, double complex z, double slack);
bool shape_meets(const struct shape *shape, struct box box);

/* The point nearest to z on the ray from `start` in the unit direction `along`. */
double complex ray_nearest(double complex start, double complex along, double complex z);
bool ray_meets(double complex start, double complex along, struct box box);
