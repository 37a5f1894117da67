/* A shortcut past the quadrature on circles that lie along a chain of roots in the half-plane. */
#pragma once

#include "roots/moments/search.h"

#define SEEDED_CIRCLES 4 /* at once: their iterates fill the widest vector register */

/*
 * Starts Newton's method at two points in each of up to SEEDED_CIRCLES circles, and admits the simple roots
 * that it reaches. Sets `served` for each circle whose iterates all arrived. It proves nothing, so a count
 * must follow.
 */
void search_from_seeds(struct search *search, const struct shape *circles, size_t count, bool *served);
