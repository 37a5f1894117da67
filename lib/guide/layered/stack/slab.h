/* A slab's two sides, each with a branch point of its own. */
#pragma once

#include "guide/layered/stack/stack.h"
#include "roots/function/function.h"

/*
 * Turns a slab upside down if need be, and sets `inner_sign`. For `guided` modes the fields decay on both
 * sides, whatever the cuts.
 */
void slab_orient(struct stack *stack, bool guided);

/* The `recut` of roots/function/domain.h. */
void slab_recut(struct stack *stack, bool swapped, double angle);

void slab_describe_second_cut(const struct stack *stack, struct function *function);
