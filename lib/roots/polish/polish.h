/* The last digits of each root, its tiny imaginary part, and a bound on its error. */
#pragma once

#include "roots/moments/search.h"

/*
 * Refines estimates to full precision and sets their errors. An order of 0 means unknown. `region` is where
 * they came from, or NULL. One that fails, leaves the region or could only repeat another, is left where it
 * was with a NaN error. Poles declared to the search are deflated.
 */
void search_polish(struct search *search, struct root *roots, size_t count, const struct shape *region);

/* The roots of one such call, for a domain's `polish`. */
struct polishing {
    struct search *search;
    const struct root *given;
    struct root *roots; /* those not yet polished have a NaN error */
    size_t count;
    const struct shape *region;
    bool apart; /* deflate those that are polished, so that two guesses do not end on one root */
};

/* Polishes root i in a function that is analytic as far as `room` from it. If that fails, the root is
 * unchanged. */
void polish_root(const struct polishing *p, size_t i, const struct function *function, double room);
