/* Formulas in z, compiled to postfix code and evaluated with their derivatives. */
#ifndef EXPRESSION_H
#define EXPRESSION_H

#include "function/relation.h"
#include "special/dual.h"

#define MAX_EXPRESSION 16384 /* bytes */
#define MAX_NESTING 100
#define MAX_BESSEL_ORDER 10000

/*
 * Compiles a formula, with the values of its parameters folded in. With `collect`, names that have no value
 * are added to `values` instead of being refused. NULL on failure.
 */
struct function *expression_function(const char *text, struct values *values, bool collect,
                                     struct complaint *complaint);

/* The rest is shared by the compiler and the evaluator. */

enum operation {
    PUSH,
    PUSH_Z,
    NEGATE,
    WHOLE_POWER,
    CALL,
    CALL_BESSEL,
    ADD,
    SUBTRACT,
    MULTIPLY,
    DIVIDE,
    POWER
};

struct instruction {
    enum operation operation;
    int which, whole;      /* an index into builtins[]; an exponent or order */
    double complex number; /* for PUSH */
    double error;          /* and a bound on its rounding */
};

struct builtin {
    const char *name;
    struct dual (*at)(double complex z); /* NULL for a Bessel function */
    int bessel_kind;
    bool entire;
};

extern const struct builtin builtins[]; /* ends with a NULL name */

/* The result of an operation on one operand, a, or from ADD onwards on two. */
struct dual instruction_apply(const struct instruction *instruction, struct dual a, struct dual b);

/* A bound on the error of that result, given bounds on those of the operands. */
double instruction_error(const struct instruction *instruction, double complex a, double a_error,
                         double complex b, double b_error);

/* The formula's `rounding`. */
double expression_rounding(const struct function *function, const struct chart *chart, double complex x);

/* Each level of nesting can hold a sum's, a product's and a power's operand. */
#define STACK (3 * MAX_NESTING + 12)

struct expression {
    struct function function;
    struct instruction *code;
    size_t length;
};

struct function *expression_divisor(const struct function *function, int index);

/* Takes over the code. */
struct function *expression_from_code(struct instruction *code, size_t length, bool entire);

#endif
