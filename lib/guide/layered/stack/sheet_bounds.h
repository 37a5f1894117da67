/* Where the waves that a conducting sheet binds can be. Each function is of the sheet at the end of medium i.
 */
#pragma once

#include "guide/layered/stack/stack.h"

/* No such wave decays much faster than this. It is 0 if there is no sheet. */
double sheet_decay_rate(const struct stack *stack, int i);

/* No such wave of a fiber is guided at a much higher order than this. */
double sheet_highest_order(const struct stack *stack, int i);

/* How many times nearer to the branch point a root may lie than without the sheet, in w; at least 1. */
double sheet_weakness(const struct stack *stack, int i);
