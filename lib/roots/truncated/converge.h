/* Takes the roots of one factor of a truncated function through ever higher levels, until they stop moving.
 */
#pragma once

#include "roots/truncated/follow.h"

struct convergence {
    int factor;
    int level;        /* the first level to use; on return, the last one used */
    double tolerance; /* relative to |z|, or 0 for all the digits */
    /* If the roots are those of the level before, the region that it was made for; NULL if they are
     * estimates. */
    const struct shape *region;
};

/*
 * The roots must all be simple; a multiple one is given several times. Each gets an error that includes the
 * truncation, or NaN if it does not converge.
 */
void converge_roots(struct search *search, struct convergence *how, struct root *roots, size_t count);

/* The region for which the levels of converge_roots are made. */
struct shape region_round(const struct root *roots, size_t count);

/*
 * Converges one root, whose factor may be unknown, and returns it with its factor and the order of a simple
 * root. Its error is NaN on failure. Sets `*level` to the last level used.
 */
struct root converge_root(struct search *search, struct root guess, double tolerance, int *level);
