/* A shortcut for circles along the line of roots in the half-plane: Newton's method without quadrature. */
#pragma once

#include "roots/moments/search.h"

#define SEEDED_CIRCLES 4 /* at once: their iterates fill the widest vector register */

/*
 * Starts Newton's method at two seed points in each of up to SEEDED_CIRCLES circles, and admits the simple
 * roots that it reaches. Sets `served` for each circle whose seeds all led to new roots. This proves nothing
 * about other roots, so a count must follow.
 */
void search_from_seeds(struct search *search, const struct shape *circles, size_t count, bool *served);
