/* What Arb adds to a polished root of a formula: a tiny imaginary part, and the error that long constants
 * give it. */
#pragma once

#include "formula/cuts/branch.h"

/* The `refine` of function/function.h. The error becomes NaN if precision runs out. */
void root_last_digits(const struct function *function, struct root *root);
