/* A count on a circle, which takes an eighth of the evaluations of the closing count, but may not succeed. */
#pragma once

#include "roots/moments/search.h"

/*
 * Adds to the search the roots in a circle round the region, if they are few. True if the circle then holds
 * no others; false if it may. The function must have no poles.
 */
bool count_on_circle(struct search *search, const struct shape *region);
