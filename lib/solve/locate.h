/* From estimates to confirmed roots and poles. */
#ifndef LOCATE_H
#define LOCATE_H

#include "solve/iterate.h"

/* Admits those of the estimates, up to MAX_RANK, that prove true. Returns how many did. */
int locate(struct search *search, const struct point *estimates, int count, double scale);

#endif
