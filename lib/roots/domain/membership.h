/* Which of the points that a search has found belong to the answer. */
#pragma once

#include "roots/moments/search.h"

#define NEAR_EDGE 1e-5 /* relative: more than the error of the noisiest root that can be confirmed at all */

/* Whether a root lies in the closed region, and on the function's sheet. */
bool root_belongs(struct search *search, struct root *root, const struct shape *region);

/* Drops the poles, and the roots that lie in none of the regions or on another sheet. */
void search_keep(struct search *search, const struct shape *regions, size_t count);

/* By a search of its own, so that this one's roots are not deflated. Unchanged if that fails. */
struct root root_polished(struct search *search, struct root root);
