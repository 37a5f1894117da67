/* The closing count of a truncated function. */
#pragma once

#include "roots/moments/search.h"

/* Why a region is left unresolved if its matrices would be too large. */
#define TOO_MANY_ROWS "the series needs a larger matrix than the limit"

/*
 * A count covers only the terms that its level keeps. So each factor is counted at one level after another,
 * until a level has no root that the one before it lacked. The roots are then converged, and only then is it
 * decided which lie in the region.
 */
void recount(struct search *search, const struct shape *region);

/* Merges converged simple roots that coincide into multiple ones, with their copies. Returns how many are
 * left. */
size_t merge_equal_roots(const struct function *function, struct root *roots, size_t count);
