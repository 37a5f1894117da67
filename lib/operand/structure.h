/* From the values of a built-in function's parameters to its stack. */
#pragma once

#include "guide/layered/stack/stack.h"
#include "operand/catalogue.h"

/* Builds and checks the stack, with its media in the order typed: a slab is not yet turned over. */
bool structure_read(const struct relation *relation, const struct values *values, struct stack *stack,
                    struct complaint *complaint);

/* The name of the parameter that is the unknown, such as eps2 for fiber-eps layer=2; or "" if none is. */
void structure_unknown(const struct relation *relation, const struct values *values, char name[MAX_NAME]);

/*
 * The name of the parameter that gives medium i its ε (`stem` is "eps") or its μ ("mu"), such as eps_c, eps2
 * or eps_b. A substrate that has no such parameter takes the background's.
 */
void structure_medium(const struct stack *stack, const struct values *values, const char *stem, int i,
                      char name[MAX_NAME]);
