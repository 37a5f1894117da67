/* The orders of a bare dielectric sphere or rod that can have no resonance of high Q. */
#pragma once

#include "guide/layered/stack/stack.h"

/* Whether the stack surely has no root in this rectangle of k. It is false for any other stack or unknown. */
bool gallery_rules_out(const struct stack *stack, double complex lo, double complex hi);
