/* Where a medium that changes with the unknown has a zero or a pole. */
#pragma once

#include "guide/layered/stack/stack.h"
#include "roots/function/root.h"

/* Whether an ε or μ is zero at the root. Any static field would fit such a medium, so that is no mode. */
bool medium_vanishes_at(const struct stack *stack, const struct root *root);

/* The `singularities` of a function of k: the poles of its media. */
int media_singularities(const struct stack *stack, double complex lo, double complex hi,
                        struct singularity *out);

/* The poles of a sheet's conductivity are poles of the relation. The count finds them among these functions'
 * roots. */
bool has_dispersive_sheet(const struct stack *stack);
struct function *sheets_divisor(const struct stack *stack, int index);
