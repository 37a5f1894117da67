/* A holey fiber as a function for the solver, and as a guide whose modes can be described. */
#pragma once

#include "guide/holey/modes/standing.h"

extern const struct geometry holey_geometry;

/*
 * Takes over a fiber from malloc, of which the circles are set, and frees it on failure. Refuses circles that
 * cross. The guide has no type yet.
 */
struct function *holey_function(struct holey *holey, struct complaint *complaint);

/* NULL if the function is of another kind. */
const struct holey *holey_of(const struct function *function);

/*
 * The mode of a simple root, or NULL if there is no root there. The last one is kept, since several steps in
 * describing a root need it; so it lasts until the next call, and only one thread may use the function.
 */
struct standing *holey_mode_at(const struct function *function, const struct root *root);
