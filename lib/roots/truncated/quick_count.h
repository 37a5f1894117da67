/* A count that takes an eighth of the evaluations of the closing count, but can only show that nothing is
 * missing. */
#pragma once

#include "roots/moments/search.h"

/*
 * Whether a circle round the region holds no root but those known to the search. False may also mean that it
 * cannot tell. The function must have no poles.
 */
bool holds_nothing_new(struct search *search, const struct shape *region);
