/* A fiber whose cross-section is made of circles that need not be concentric. It knows nothing of the method.
 */
#pragma once

#include "base/base.h"
#include "guide/medium/medium.h"

#define MAX_CIRCLES 1000
#define NO_INCLUSION (-1)

/* A medium, and how it changes at 1 + s times the frequency. */
struct holey_medium {
    struct medium medium;
    double complex change[2]; /* dε/ds and d²ε/ds² */
    double table_error[2];    /* of dn/ds and d²n/ds², if they come from a table */
};

/* A circle replaces the medium inside it. */
struct holey_circle {
    double complex centre; /* x + iy */
    double radius;
    int medium;
    bool is_core; /* the user has marked it as one */
    long line;    /* of the file that it came from, or 0 */
    int part;     /* its medium as the user gave it: 0 for the background's, and the others from 1; two may be
                     equal */
};

/*
 * One circle, or a few concentric ones with thin shells between them. Inclusions form a tree, and are listed
 * with each one before those inside it.
 */
struct inclusion {
    int first, last; /* its outermost and innermost circle, in `interface` */
    int host;        /* the medium round it */
    int parent;      /* the inclusion that it lies in, or NO_INCLUSION */
    int end;         /* the first inclusion that does not lie in it */

    /* It is the inclusion `original`, turned about the fiber's centre by `turn` times 2π/turns. */
    int original, turn;
    int mirrored; /* its mirror image, if the fiber has a mirror */
    bool central; /* it is centred on the fiber's centre */
};

/* Set the members up to `circle`, and zero the rest. Medium 0 is the background. */
struct holey {
    double k, cut;    /* the cut is in radians */
    double tolerance; /* relative to β², or 0 */
    bool use_symmetry;
    int media, circles;
    struct holey_medium medium[MAX_CIRCLES + 1];
    struct holey_circle circle[MAX_CIRCLES];

    /* From holey_nest. Circles that change nothing are left out of these. */
    int interfaces, inclusions;
    struct holey_circle interface[MAX_CIRCLES];
    struct inclusion inclusion[MAX_CIRCLES];

    /* From holey_find_symmetry. */
    double complex centre;
    double radius; /* of the smallest circle about the centre that holds all the others */
    int turns;     /* N for N-fold rotational symmetry; or 0 if all circles are concentric */
    bool has_mirror;
    double mirror_angle; /* from the x axis to a mirror line through the centre; from 0 to below π */

    /* From holey_find_cores. */
    int cores;
    struct holey_circle core[MAX_CIRCLES];
};

static inline double complex holey_density(const struct holey *h, int medium)
{
    return medium_density(&h->medium[medium].medium);
}

static inline const struct holey_circle *outer_circle(const struct holey *h, int inclusion)
{
    return &h->interface[h->inclusion[inclusion].first];
}

static inline const struct holey_circle *inner_circle(const struct holey *h, int inclusion)
{
    return &h->interface[h->inclusion[inclusion].last];
}

/* The medium just outside one of an inclusion's circles. */
static inline int medium_outside(const struct holey *h, int inclusion, int circle)
{
    return circle == h->inclusion[inclusion].first ? h->inclusion[inclusion].host
                                                   : h->interface[circle - 1].medium;
}

/* The children of `parent` are parent + 1, that one's `end`, and so on up to before this. */
static inline int children_end(const struct holey *h, int parent)
{
    return parent == NO_INCLUSION ? h->inclusions : h->inclusion[parent].end;
}

static inline bool has_children(const struct holey *h, int inclusion)
{
    return h->inclusion[inclusion].end > inclusion + 1;
}

/* Gives a medium its permittivity, unless that is past our limits. */
bool holey_medium_set(struct holey_medium *medium, double complex permittivity, struct complaint *complaint);

/* Returns the index of this medium, which is added if it is new. */
int holey_add_medium(struct holey *holey, const struct holey_medium *medium);

/* The medium at a point. */
int holey_medium_at(const struct holey *holey, double complex point);

/* The number of parts, with the background; and the part at a point. */
int holey_parts(const struct holey *holey);
int holey_part_at(const struct holey *holey, double complex point);

enum loss holey_loss(const struct holey *holey);
