/*
 * Where a function is analytic, and how that is divided into cells in which roots can be counted. Each kind
 * of domain has a file: plain.c, branch_point.c and two_square_roots.c in roots/domain, and
 * formula/cuts/cuts.c.
 */
#pragma once

#include "base/arith.h"

struct box;
struct cover;
struct fence;
struct function;
struct polishing;
struct root;
struct search;
struct shape;

/* What all domains of one kind share. Only `count` is required. */
struct domain_type {
    bool unfolds; /* the function continues past its cut, and takes logarithmic charts */

    /* The closing count: adds to the search whatever else the region holds, or gaps where it cannot tell. */
    void (*count)(struct search *search, const struct shape *region);

    /* If that calls count_in_cells: divides the region into cells, and counts in each. False if one fails. */
    bool (*cover)(const struct cover *cover);

    /* Whether a root that was found lies on the function's own sheet. */
    bool (*on_sheet)(struct search *search, struct root *root);

    /* Takes the place of polish_root, for a function that must be continued across a cut that a root is on.
     */
    void (*polish)(const struct polishing *polishing, size_t i);

    /* The real part at which an edge from a to b in the chart in use is best divided, or NaN. */
    double (*knot)(const struct search *search, double complex a, double complex b);
};

/* A straight cut. The function's own sheet is angle < arg(z − branch) < angle + 2π. */
struct cut {
    bool exists;
    double complex branch;
    double angle;
};

/* A root that lies on two cuts at once is on the same side of both: the second is turned this far from it. */
#define CUT_TILT 1e-12

/* How a function that unfolds behaves in t = log(z − branch). The lengths are values of Re t. */
struct unfolding {
    double near;     /* below this F is constant, or with `tail` linear in t */
    bool tail;       /* so at most one root lies there */
    double sector;   /* beyond this, flat charts serve the half-plane better */
    double horizon;  /* no other branch point lies within */
    bool remote;     /* the branch point is so far off that `span` holds only in charts centred on zero */
    bool right_half; /* only roots with Re z > 0 count */
};

/* What is known of the roots with Re z > Re branch and |arg(z − branch)| < π/2, if they are finite in number.
 */
struct half_plane {
    double reach; /* none lies farther than this from the branch point; 0 if there is no such bound */
    bool paired;  /* they come in twos along a line */

    /* A guess at the point on that line that has `count` of them to its right. */
    double complex (*level)(const struct function *self, double count);
};

#define MOST_SINGULARITIES 64

/* A point that the count must go round. */
struct singularity {
    double complex z;
    double reach;       /* within this, roots crowd too closely to be worth finding */
    const char *reason; /* NULL for a branch point at the left edge of the half-plane that counts */
};

/* Up to MOST_SINGULARITIES in the rectangle from lo to hi. Returns how many, or −1 if they cannot all be
 * found. */
typedef int singularity_finder(const struct function *self, double complex lo, double complex hi,
                               struct singularity *out);

/* Only `type` is required. */
struct domain {
    const struct domain_type *type;
    struct cut cut;    /* roots are placed about its branch point */
    struct cut second; /* of a square root, which changes sign across it */
    double unit;       /* the logarithm of the distance from the branch point in which F begins to change */
    struct unfolding unfolding;
    struct half_plane half_plane;
    const struct fence *fence; /* the cell that a continued formula is analytic in */
    singularity_finder *singularities;

    /* Whether a root is to be left out, as one of a factor that only cleared a pole is. */
    bool (*is_spurious)(const struct function *self, const struct root *root);

    /* A new function whose second cut has this angle. If `swapped`, the branch points first change roles. */
    struct function *(*recut)(const struct function *self, bool swapped, double angle);
};
