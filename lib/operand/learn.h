/* Parameters that a function gains from the values of its operands. */
#pragma once

#include "operand/family.h"

/*
 * If `name` is a parameter of an expression and `text` is its formula, the names in that formula become
 * parameters too: a=2*b declares b. So do the names in the formulas of a file of circles. Returns whether any
 * is new.
 */
bool family_learn(struct family *family, const char *name, const char *text);
