/* A function's chain is the list of its known poles, in order. This finds those that matter to a region. */
#pragma once

#include "roots/contour/shape.h"
#include "roots/function/function.h"

#define MAX_POLES 20000

/* Start from {0}. */
struct chain {
    double complex *z;
    int *order;
    size_t count, capacity;
};

/*
 * Lists all the poles of a finite chain. Of an endless chain, lists those that lie alongside the region and
 * one more at each end; or, if `region` is NULL, the first `least`. False if memory runs out.
 */
bool chain_list(struct chain *chain, const struct function *function, const struct shape *region, int least);
bool chain_append(struct chain *chain, struct pole pole);
void chain_free(struct chain *chain);

/* The half-plane right of the branch point, for a function whose roots there are bounded (has_half_plane). */
struct shape half_plane_of(const struct function *function);

/* The part of that half-plane with Re z ≥ left; or all of it, if `left` is near the branch point anyway. */
struct shape half_plane_from(const struct function *function, double left);
