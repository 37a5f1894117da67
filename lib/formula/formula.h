/* A formula in z as a function for the solver. */
#ifndef FORMULA_H
#define FORMULA_H

#include "base/values.h"
#include "function/function.h"

/*
 * Compiles a formula, with the values of its parameters folded in. With `collect`, names that have no value
 * are added to `values` instead of being refused. NULL on failure.
 */
struct function *expression_function(const char *text, struct values *values, bool collect,
                                     struct complaint *complaint);

#endif
