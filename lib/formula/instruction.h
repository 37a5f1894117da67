/* One step of a compiled formula, on numbers with derivatives. */
#ifndef INSTRUCTION_H
#define INSTRUCTION_H

#include "special/dual.h"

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

#endif
