/* Confirms that a rectangle of the current chart holds nothing unknown, finding whatever it does hold. */
#pragma once

#include "roots/moments/search.h"

/*
 * Parts of the rectangle that miss `region` are skipped, if one is given. If the function jumps or overflows
 * on an edge, this returns false at once; or, with `record_gaps`, it narrows the trouble down to a small cell
 * by halving, and records that cell as a gap.
 */
bool subdivide(struct search *search, struct box cell, const struct shape *region, bool record_gaps);
