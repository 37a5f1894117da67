/*
 * Roots so near a branch point b that a double z cannot hold their distance from it. They are found with Arb,
 * by descending towards b along lines of constant Im t, where t = log(z − b).
 */
#pragma once

#include "formula/value/program.h"
#include "roots/function/root.h"

#define MOST_IN_HOLE 8
/* The corners of the square hole round b are about this much farther out in t than its sides. */
#define BEYOND_EDGE 0.4
#define CROWDED_AT_BRANCH "roots or poles are too close to a branch point to be told apart"

#define ORDER_SLACK 1e-2 /* how near to a whole number a power must be, to be the order of a root */

/* The roots inside the hole round a branch point. */
struct hole_roots {
    int count;
    struct root root[MOST_IN_HOLE];
    const char *doubt; /* if not NULL, why they cannot be found */
};

/* Where F goes as (z − b)^power and tends to zero: the order of that root. */
static inline int order_of_limit(double complex power)
{
    double order = rint(creal(power));
    return order > 1 && order < MOST_ORDER && magnitude(power - order) < ORDER_SLACK ? (int)order : 1;
}

/* Which steps of a formula have a branch point at a given place. */
struct branching {
    bool branches;                  /* some step does */
    const struct instruction *step; /* The innermost such step whose branch point Arb can locate, or NULL. */
    double complex at, from;        /* the branch point in z; the end of the cut, in the step's argument */
    int order;                      /* of the root that (argument − from) has there; negative for a pole */
    bool logarithmic;               /* some step may have a logarithm there */
};

struct branching branching_at(const struct program *program, double complex place, double reach);

/* Finds the roots within `reach` of the branch point. precise_open must have succeeded. */
struct hole_roots descend(struct program *program, struct branching branching, double reach);
