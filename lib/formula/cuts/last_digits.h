/*
 * The last touches to a formula's polished root: the digits of a tiny imaginary part, from Arb, and the error
 * that comes from constants that were rounded before they were typed.
 */
#pragma once

#include "formula/cuts/branch.h"

/* A formula's `refine` (see roots/function/function.h). The error becomes NaN if precision runs out. */
void root_last_digits(const struct function *function, struct root *root);
