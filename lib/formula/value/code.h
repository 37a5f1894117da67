/* A formula compiled to postfix code. */
#ifndef CODE_H
#define CODE_H

#include "base/base.h"
#include "base/values.h"
#include "formula/value/instruction.h"

#define MAX_EXPRESSION 16384 /* bytes */
#define MAX_EXPANDED 200000  /* bytes, with each named part written out wherever it is used */
#define MAX_NESTING 100
#define MAX_BESSEL_ORDER 10000

struct code {
    struct instruction *step; /* from malloc */
    size_t length;
};

/* Parameters that stand for formulas in the variable. */
struct parts {
    size_t count;
    const char *name[MAX_PARAMETERS], *text[MAX_PARAMETERS];
};

struct vocabulary {
    const char *variable;
    struct values *values;
    bool collect;              /* names that have no value are added to `values`, and not refused */
    const struct parts *parts; /* or NULL */
    double micrometre;         /* if not 0, a factor may have a unit of length, and 1um has this value */
};

/* In parse.c. */
bool code_parse(struct code *code, const char *text, struct vocabulary vocabulary,
                struct complaint *complaint);

/* In parts_of_code.c. A step's operand, from 0, as code that the whole still owns. */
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

#endif
