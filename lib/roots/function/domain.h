/*
 * A function's domain says where it is analytic, and how a region is divided into cells in which roots can be
 * counted. Each kind of domain has a file: plain.c, branch_point.c and two_square_roots.c in roots/domain,
 * roots/truncated/truncated_domain.c and formula/cuts/cuts.c.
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
    bool unfolds; /* the function can be continued past its cut, and accepts logarithmic charts */

    /* The closing count: adds to the search whatever else the region holds, or gaps where it cannot tell. */
    void (*count)(struct search *search, const struct shape *region);

    /*
     * Needed if `count` calls count_in_cells. Divides the region into cells and counts in each; false if the
     * count fails in one.
     */
    bool (*cover)(const struct cover *cover);

    /* Whether a root that was found lies on the function's own sheet. */
    bool (*on_sheet)(struct search *search, struct root *root);

    /* Replaces polish_root, for a function that must be continued across a cut to polish a root on it. */
    void (*polish)(const struct polishing *polishing, size_t i);

    /* In a logarithmic chart: the Re x at which the edge from a to b is best divided, or NaN if none is. */
    double (*knot)(const struct search *search, double complex a, double complex b);

    /* Replaces all of search_polish but the function's `refine`, if the roots must be polished together. */
    void (*polish_all)(const struct polishing *polishing);
};

/* A straight cut. The function's own sheet is angle < arg(z − branch) < angle + 2π. */
struct cut {
    bool exists;
    double complex branch;
    double angle;
};

/* Radians by which the second cut is turned, so that a root on two cuts is on the same side of both. */
#define CUT_TILT 1e-12

/* How a function that unfolds behaves in t = log(z − branch). near, sector and horizon are values of Re t. */
struct unfolding {
    double near;     /* left of this F is a polynomial in t */
    int tail;        /* the degree of F in t there, up to 2, and so the number of roots that may lie there */
    double sector;   /* beyond this, flat charts serve the half-plane better */
    double horizon;  /* no other branch point is nearer than this */
    bool remote;     /* the branch point is so far off that `span` holds only in charts centred on zero */
    bool right_half; /* only roots with Re z > 0 count */
};

/*
 * What is known of the roots in the half-plane Re z > Re branch, on the sheet |arg(z − branch)| < π/2, if
 * they are finite in number. They lie roughly along a line.
 */
struct half_plane {
    double reach; /* no root lies farther than this from the branch point; 0 if there is no such bound */
    bool paired;  /* the roots come in pairs along the line */

    /* An estimate of the point on the line that has `count` roots to its right. */
    double complex (*level)(const struct function *self, double count);
};

#define MOST_SINGULARITIES 64

/* A point that the count must go round. */
struct singularity {
    double complex z;
    double reach; /* within this, roots crowd too closely to be worth finding */
    /*
     * The reason to give for the gap. NULL marks a branch point whose cut runs leftwards, out of the
     * half-plane in which roots count; it makes no gap.
     */
    const char *reason;
};

/*
 * Lists up to MOST_SINGULARITIES singularities in the rectangle from lo to hi. Returns how many, or −1 if
 * they cannot all be found.
 */
typedef int singularity_finder(const struct function *self, double complex lo, double complex hi,
                               struct singularity *out);

/* Only `type` is required. */
struct domain {
    const struct domain_type *type;
    struct cut cut;    /* a root's `offset` is measured from this cut's branch point */
    struct cut second; /* the cut of a second square root, which changes sign across it */
    double log_scale;  /* log of the distance from the branch point over which F begins to change */
    struct unfolding unfolding;
    struct half_plane half_plane;
    const struct fence *fence; /* for a formula continued across its cuts, where it is analytic; or NULL */
    singularity_finder *singularities;

    /*
     * Whether a root is to be left out: for example, the root of a factor that was only put in to cancel a
     * pole.
     */
    bool (*is_spurious)(const struct function *self, const struct root *root);

    /* Whether a bound on the roots shows that the rectangle from lo to hi holds none, so that it needs no
     * count. */
    bool (*is_empty)(const struct function *self, double complex lo, double complex hi);

    /* A new function whose second cut has this angle. If `swapped`, the branch points first change roles. */
    struct function *(*recut)(const struct function *self, bool swapped, double angle);
};
