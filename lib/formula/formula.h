/* A formula in z as a function for the solver. */
#ifndef FORMULA_H
#define FORMULA_H

#include "formula/code.h"
#include "function/function.h"

/*
 * Compiles a formula, with the values of its parameters folded in. With `collect`, names that have no value
 * are added to `values` instead of being refused. NULL on failure.
 */
struct function *expression_function(const char *text, struct values *values, bool collect,
                                     struct complaint *complaint);

/* Takes over compiled code. NULL if memory runs out. */
struct function *code_function(struct code code);

#endif
