/* The closing count for a function that may have a second branch point, as a slab has. */
#ifndef SECOND_CUT_H
#define SECOND_CUT_H

#include "roots/moments/search.h"

/*
 * If the second cut comes near the region, this parts the region between the two branch points. In each part
 * it turns the other's cut away, and searches both signs of that square root. Otherwise it is
 * search_with_divisors.
 */
void search_whole(struct search *search, const struct shape *region);

#endif
