/* A formula compiled to postfix code. */
#pragma once

#include "base/base.h"
#include "formula/value/instruction.h"

struct code {
    struct instruction *step; /* from malloc */
    size_t length;
};

/* A step's operand, from 0, as code that the whole still owns. */
struct code code_operand(const struct instruction *step, int index);

static inline struct code code_argument(const struct instruction *step)
{
    return code_operand(step, argument_index(step));
}

/* The operand that ends just before a step. */
struct code code_before(const struct instruction *end);

/* Whether it is free of the variable. */
bool code_is_constant(struct code code);

/* A copy from malloc, followed by a call unless `name` is "", and less a number. Its steps are NULL if memory
 * runs out. */
struct code code_extended(struct code code, const char *name, double complex less);

bool code_is_same(struct code a, struct code b);

/* The parts that the formula divides by, from index 0; false after the last. */
bool code_divisor(const struct code *code, int index, struct code *divisor);

/* Whether the step has a cut that the variable can cross; whether any has; and whether the formula may have a
 * pole. */
bool step_has_cut(const struct instruction *step);
bool code_has_cut(const struct code *code);
bool code_divides(const struct code *code);
