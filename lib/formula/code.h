/* A formula compiled to postfix code. */
#ifndef CODE_H
#define CODE_H

#include "base/base.h"
#include "base/values.h"
#include "formula/instruction.h"

#define MAX_EXPRESSION 16384 /* bytes */
#define MAX_EXPANDED 200000  /* bytes, with each named part written out wherever it is used */
#define MAX_NESTING 100
#define MAX_BESSEL_ORDER 10000

/* Each level of nesting can hold a sum's, a product's and a power's operand. Determinants must fit too. */
#define STACK (3 * MAX_NESTING + 12)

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

/* In run.c. The values and derivatives at up to CHUNK points, at one, and the value alone. */
#define CHUNK 8
void code_run(const struct code *code, size_t n, const struct dual *z, struct wide *out);
struct wide code_at(const struct code *code, struct dual z);
double complex code_value(const struct code *code, double complex z);

/* In parts_of_code.c. A step's operand, from 0, as code that the whole still owns. */
struct code code_operand(const struct instruction *step, int index);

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

/* In error_bound.c. A bound on the error of one step's result, as a share of 2^twos of it, given such bounds
 * on its operands. */
double instruction_error(const struct instruction *step, const struct wide *x, const double *error);

/* The same for the whole at a point, and how far that may have moved a simple root there. */
double code_value_error(const struct code *code, double complex at);
double code_rounding(const struct code *code, double complex at);

#endif
