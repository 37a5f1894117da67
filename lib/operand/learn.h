/* Operands that a function gains from the values of its other operands. */
#pragma once

#include "operand/family.h"

/*
 * Declares the names that an operand's text uses, so that they can be given values: a=2*b declares b. They
 * become parameters of an expression, or constants of a guide. The text may be a sweep, a material with
 * arguments, or the name of a file of circles. Returns whether any name is new.
 */
bool family_learn(struct family *family, const char *name, const char *text);
