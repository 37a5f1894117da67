/* One step of a formula in balls. */
#pragma once

#include "formula/value/program.h"

/* `values` are those of all the nodes. `unary` is the function that a call's arb_name stands for, if it has
 * one. */
const ball *ball_step(struct balls *b, const struct node *node, ball *const *values, ball_unary *unary);
