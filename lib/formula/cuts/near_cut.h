/* Polishing a root of a formula that may lie on a cut, or beside a branch point. */
#pragma once

#include "roots/polish/polish.h"

/*
 * Makes the continuations of a formula across the cuts that pass close to a root: one for each choice of
 * sides, from index 0 until NULL. *room is lowered to the distance of the nearest branch point.
 */
struct function *continued_near(const struct function *function, const struct root *root, int index,
                                double *room);

/* The `polish` of a formula's domain. */
void polish_near_cuts(const struct polishing *p, size_t i);
