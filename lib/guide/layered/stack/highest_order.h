/* How far m=all and l=all must go. */
#pragma once

#include "guide/layered/stack/stack.h"

/* No order above this has a guided mode. It may be infinite. */
double stack_highest_order(const struct stack *stack);

/* No order above this has a resonance in the rectangle of k from lo to hi. */
double stack_highest_resonant_order(const struct stack *stack, double complex lo, double complex hi);
