/* From estimates to confirmed roots and poles. */
#pragma once

#include "roots/moments/newton.h"

/*
 * Tests up to MAX_RANK estimates, and adds the true roots and poles to the search. `scale` is the size of the
 * contour that they came from. Returns how many were added.
 */
int confirm_estimates(struct search *search, const struct point *estimates, int count, double scale);
