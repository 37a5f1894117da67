/*
 * Many formulas have a root at exactly z = 0, as exp(z) − 1 has. They cancel without limit beside it, but
 * that root needs no more digits, so it is no reason to load Arb.
 */
#pragma once

#include "formula/value/program.h"

/* If z = 0 is such a root, with no other near, returns how far rounding may seem to move it. Otherwise 0. */
double shift_of_root_at_zero(struct program *program);
