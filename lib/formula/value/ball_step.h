/* One step of a formula in Arb's ball arithmetic. */
#pragma once

#include "formula/value/program.h"

/* `values` holds every node's value. For a call whose builtin has an arb_name, `unary` is that function. */
const ball *ball_step(struct balls *b, const struct node *node, ball *const *values, ball_unary *unary);
