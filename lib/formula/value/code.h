/* A formula compiled to postfix code. */
#pragma once

#include "base/base.h"
#include "formula/value/instruction.h"

struct code {
    struct instruction *step; /* from malloc */
    size_t length;
};

/* A step's operand, counted from 0. The result points into the step's own code, and must not be freed. */
struct code code_operand(const struct instruction *step, int index);

static inline struct code code_argument(const struct instruction *step)
{
    return code_operand(step, argument_index(step));
}

/* The operand that ends just before a step. */
struct code code_before(const struct instruction *end);

/* Whether the code does not depend on the variable. */
bool code_is_constant(struct code code);

/*
 * A copy of the code, from malloc, that computes name(code) − less; a `name` of "" adds no call. The copy's
 * `step` is NULL if memory runs out.
 */
struct code code_extended(struct code code, const char *name, double complex less);

bool code_is_same(struct code a, struct code b);

/*
 * Makes code, from malloc, for each distinct expression that the formula divides by, such as cos(g) for
 * tan(g). The index runs from 0; false after the last.
 */
bool code_divisor(const struct code *code, int index, struct code *divisor);

/* Whether a step has a cut and an argument that varies; and whether any step of the code has. */
bool step_has_cut(const struct instruction *step);
bool code_has_cut(const struct code *code);

/* Whether the formula may have a pole. */
bool code_divides(const struct code *code);
