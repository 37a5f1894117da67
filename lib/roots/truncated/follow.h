/* Moves roots onto those of a slightly different determinant, such as the next level of a series. */
#pragma once

#include "roots/moments/search.h"
#include "roots/truncated/truncation.h"

/* A simple root on its way. Distances are in t = log(z − branch), which tells the sheets apart. */
struct follower {
    struct root root;
    double doubt; /* how far it may still have to move; 0 once it has arrived, and NaN if it is lost */
    size_t move;  /* start it at 0; it is then the same for the members of a cluster that were last moved
                     together */
};

#define NEAR_IN_LOG 0.1 /* a distance in t within which the offsets z − branch are alike */

double roots_apart(const struct root *a, const struct root *b);

/* The distance by which rounding may move a root of this function. */
double root_noise(const struct function *function, const struct root *root);

/* Moves each follower that has a doubt, until none has. Evaluations are added to the search's. */
void follow_roots(struct search *search, const struct determinant *function, struct follower *followers,
                  size_t count);

/* Appends the roots that have arrived to a search. Those that coincide become one multiple root. */
void append_followers(struct search *search, const struct follower *followers, size_t count);
