/* Where a stack's roots can be, from its relation's limits at large and small decay rates. */
#pragma once

#include "guide/layered/stack/stack.h"
#include "roots/function/function.h"

/* Fills in the function's domain and rounding, and says if it cannot be solved. */
void stack_describe(const struct stack *stack, struct function *function);

/* The least |εμ| of any medium, or 1 if that is larger. */
double stack_lightest_density(const struct stack *stack);

/* Whether it plainly has no guided mode: every layer is a dielectric no denser than the background. */
bool stack_cannot_guide(const struct stack *stack);

/* For a lone core's ε or μ: no root lies left of the first pole and farther than this from it. */
double stack_plasmon_reach(const struct stack *stack);
