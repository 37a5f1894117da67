/* Poles found from what a function divides by. */
#ifndef DIVISOR_POLES_H
#define DIVISOR_POLES_H

#include "moments/search.h"

/*
 * From far away, a pole cancels the roots that crowd round it in every moment we can measure. So where the
 * function tells us what it divides by, we first look for poles at the roots of that. Returns the
 * evaluations.
 */
size_t find_divisor_poles(struct search *search, const struct shape *region);

#endif
