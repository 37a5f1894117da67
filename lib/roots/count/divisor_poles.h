/* Poles found from what a function divides by. */
#ifndef DIVISOR_POLES_H
#define DIVISOR_POLES_H

#include "roots/moments/search.h"

/*
 * From far away, a pole cancels the roots that crowd round it in every moment we can measure. So where the
 * function tells us what it divides by, this looks for poles at the roots of that, and then calls
 * search_region.
 */
void search_with_divisors(struct search *search, const struct shape *region);

#endif
