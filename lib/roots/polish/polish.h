/* The last digits of each root, its tiny imaginary part, and a bound on its error. */
#pragma once

#include "roots/moments/search.h"

/*
 * Refines estimates to full precision and sets their errors. An order of 0 means unknown. `region` is where
 * the estimates came from, or NULL. An estimate that fails to converge, leaves the region or only repeats
 * another root is left where it was, with a NaN error. Poles declared to the search are deflated.
 */
void search_polish(struct search *search, struct root *roots, size_t count, const struct shape *region);

/* The state of one call of search_polish, as a domain type's `polish` sees it. */
struct polishing {
    struct search *search;
    const struct root *given;
    struct root *roots; /* those not yet polished have a NaN error */
    size_t count;
    const struct shape *region;
    bool apart; /* deflate the roots already polished, so that two guesses do not end on one root */
};

/*
 * Polishes root i in a function that is analytic as far as `room` from it. If that fails, the root is
 * unchanged.
 */
void polish_root(const struct polishing *p, size_t i, const struct function *function, double room);
