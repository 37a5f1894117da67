/* From estimates to confirmed roots and poles. */
#pragma once

#include "roots/moments/newton.h"

/* Admits those of the estimates, up to MAX_RANK, that prove true. Returns how many did. */
int confirm_estimates(struct search *search, const struct point *estimates, int count, double scale);
