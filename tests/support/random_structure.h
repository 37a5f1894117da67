/* Random stacks of every geometry and unknown, and what must hold of any of them. */
#ifndef RANDOM_STRUCTURE_H
#define RANDOM_STRUCTURE_H

#include "random_fiber.h"

enum unknown random_unknown(int geometry);

/* As it would be typed. */
struct stack random_structure(int geometry, enum unknown unknown);

/* The function of a stack, which is turned over first if it is a slab that needs it. */
struct function *function_of(struct stack s, bool guided);

bool has_root(const struct search *s, double complex z, double slack);

/*
 * Solves the trial's stack in a random region or for its guided modes, as the trial's first search. Checks
 * that against Arb, and against identities that the solver does not know.
 */
void check_structure(struct trial *t);

#endif
