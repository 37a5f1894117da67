/* Roots so near a branch point b that z cannot hold their distance from it, found in Arb along rays in t =
 * log(z − b). */
#pragma once

#include "formula/value/program.h"
#include "roots/function/root.h"

#define MOST_BESIDE 8
/* In t; the corners of the square round b are this much farther out than its sides. */
#define BEYOND_EDGE 0.4
#define CROWDED_AT_BRANCH "roots or poles are too close to a branch point to be told apart"

#define ORDER_SLACK 1e-2 /* how near to a whole number a power must be, to be the order of a root */

struct beside {
    int count;
    struct root root[MOST_BESIDE];
    const char *doubt; /* if not NULL, why they cannot be found */
};

/* Where F goes as (z − b)^power and tends to zero: the order of that root. */
static inline int order_of_limit(double complex power)
{
    double order = rint(creal(power));
    return order > 1 && order < MOST_ORDER && magnitude(power - order) < ORDER_SLACK ? (int)order : 1;
}

/* What branches at a place. */
struct branching {
    bool branches;
    const struct instruction
        *step;               /* the innermost that does, or NULL if Arb cannot place its branch point */
    double complex at, from; /* the branch point, and the end of a cut */
    int order;               /* of the root that the step's argument less `from` has there, or of its pole */
    bool logarithmic;        /* some step may have a logarithm there */
};

struct branching branching_at(const struct program *program, double complex place, double reach);

/* Arb must be open. */
struct beside descend(struct program *program, struct branching branching, double reach);
