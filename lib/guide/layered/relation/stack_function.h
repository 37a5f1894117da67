/* A stack as a function for the solver. */
#pragma once

#include "guide/layered/relation/best_engine.h"

/* NULL if memory runs out. */
struct function *stack_function(const struct stack *stack);

/* A new function for one polarisation of a stack's. */
struct function *stack_factor(const struct function *whole, enum polarisation only);

/* NULL if the function is not a stack's. */
const struct stack *stack_of(const struct function *function);

/* How fast a root at x moves along a path: dx/ds = −(∂F/∂s)/(∂F/∂x). If `beta2` is given, it gets dβ²/ds. */
double complex root_rate(const struct stack *stack, const struct chart *chart, double complex x,
                         const struct path *path, double complex *beta2);
