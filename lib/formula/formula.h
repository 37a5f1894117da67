/* A formula in z as a function for the solver. */
#pragma once

#include "formula/parse/parse.h"
#include "roots/function/function.h"

/*
 * Compiles a formula, with its named parts written out and its parameters replaced by their values. Returns
 * NULL, with a complaint, on failure.
 */
struct function *expression_function(const char *text, struct vocabulary vocabulary,
                                     struct complaint *complaint);

/* The function for compiled code, which it then owns. NULL if memory runs out. */
struct function *code_function(struct code code);
