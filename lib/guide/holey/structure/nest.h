/* From a list of circles to the tree of inclusions. */
#pragma once

#include "guide/holey/structure/holey.h"

/* Refuses circles that cross or coincide, and builds the tree. */
bool holey_nest(struct holey *holey, struct complaint *complaint);

/* Whether two circles of one fiber have the same centre, but for rounding. */
bool are_concentric(const struct holey_circle *a, const struct holey_circle *b);
