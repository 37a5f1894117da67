/* From the values of a built-in function's parameters to its stack. */
#pragma once

#include "guide/layered/stack/stack.h"
#include "operand/catalogue.h"

/* The stack as it was typed, checked; a slab is not yet oriented. */
bool structure_read(const struct relation *relation, const struct values *values, struct stack *stack,
                    struct complaint *complaint);

/* The parameter that is the unknown, which takes no value; or "". */
void structure_unknown(const struct relation *relation, const struct values *values, char name[MAX_NAME]);

/* The parameter that gives medium i its ε, or with `stem` "mu" its μ. A substrate that has none takes the
 * background's. */
void structure_medium(const struct stack *stack, const struct values *values, const char *stem, int i,
                      char name[MAX_NAME]);
