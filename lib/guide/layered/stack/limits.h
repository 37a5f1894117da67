/* The limits on a stack, and on a search of it. */
#pragma once

#include "guide/layered/stack/stack.h"

/* Refuses a stack that is impossible or past our limits. */
bool stack_check(const struct stack *stack, struct complaint *complaint);

/* Refuses a search for all guided modes if there would be too many. */
bool stack_check_guided(const struct stack *stack, struct complaint *complaint);

/*
 * The |z| beyond which the Bessel functions are past our limit; and a refusal of a region that reaches so
 * far.
 */
double stack_farthest(const struct stack *stack);
bool stack_check_reach(const struct stack *stack, double reach, struct complaint *complaint);
