/* An imaginary part of a root that is too small for Newton's method to tell from rounding. */
#pragma once

#include "guide/layered/stack/stack.h"
#include "roots/function/root.h"

/* Gives such a part its own digits, from the mode's balance of power. Leaves any other root alone. */
void leakage_refine(const struct function *function, const struct stack *stack, struct root *root);
