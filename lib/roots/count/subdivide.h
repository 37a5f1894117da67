/* Confirms that a rectangle of the current chart holds nothing unknown, finding whatever it does hold. */
#pragma once

#include "roots/moments/search.h"

/*
 * Parts of the rectangle that miss `region` are skipped, if one is given. Where the function jumps or
 * overflows, it returns false at once, or with `record_gaps` halves the cell down to a small one and records
 * that as a gap.
 */
bool subdivide(struct search *search, struct box cell, const struct shape *region, bool record_gaps);
