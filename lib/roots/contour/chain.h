/* The poles of a function that matter to a region. */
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
 * Lists a finite chain whole. Of an endless one, lists the part that passes the region with a pole to spare
 * at each end, or with no region the first `least`. False if memory runs out.
 */
bool chain_list(struct chain *chain, const struct function *function, const struct shape *region, int least);
bool chain_append(struct chain *chain, struct pole pole);
void chain_free(struct chain *chain);

/* The half-plane of a function that has a bound on the roots there. */
struct shape half_plane_of(const struct function *function);

/* Its part with Re z ≥ left; or the whole, if that would save little. */
struct shape half_plane_from(const struct function *function, double left);
