/* The last digits of each root, its tiny imaginary part, and a bound on its error. */
#ifndef POLISH_H
#define POLISH_H

#include "roots/moments/search.h"

/*
 * Refines estimates to full precision and sets their errors. An order of 0 means unknown. `region` is where
 * they came from, or NULL. One that fails, leaves the region or could only repeat another, is left where it
 * was with a NaN error. Poles declared to the search are deflated.
 */
void search_polish(struct search *search, struct root *roots, size_t count, const struct shape *region);

#endif
