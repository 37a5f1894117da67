/* Confirms that a rectangle of the current chart holds nothing unknown, finding whatever it does hold. */
#ifndef HUNT_H
#define HUNT_H

#include "solve/solve.h"

/*
 * Parts of the rectangle that miss `region` are skipped, if one is given. Where the function misbehaves a
 * patient hunt closes in on the trouble and records gaps; an impatient one returns false at once.
 */
bool hunt(struct search *search, struct box cell, const struct shape *region, bool patient);

#endif
