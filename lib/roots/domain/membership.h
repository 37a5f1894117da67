/* Which of the points that a search has found belong to the answer. */
#pragma once

#include "roots/moments/search.h"

/*
 * A root within this relative distance of an edge may belong on either side. It is more than the error of the
 * noisiest root that can be confirmed at all.
 */
#define NEAR_EDGE 1e-5

/* Whether a root lies in the closed region, and on the function's sheet. */
bool root_belongs(struct search *search, struct root *root, const struct shape *region);

/* Drops the poles, and the roots that lie in none of the regions or on another sheet. */
void search_keep(struct search *search, const struct shape *regions, size_t count);

/*
 * Polishes one root in a separate search, so that the roots known to `search` are not deflated. Returns the
 * root unchanged if polishing fails.
 */
struct root root_polished(struct search *search, struct root root);
