/* A formula in z as a function for the solver. */
#pragma once

#include "formula/parse/parse.h"
#include "roots/function/function.h"

/*
 * Compiles a formula, with its parts written out and the values of its parameters folded in. NULL on failure.
 */
struct function *expression_function(const char *text, struct vocabulary vocabulary,
                                     struct complaint *complaint);

/* Takes over compiled code. NULL if memory runs out. */
struct function *code_function(struct code code);
