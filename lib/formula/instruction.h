/* One step of a compiled formula, on numbers with derivatives. */
#ifndef INSTRUCTION_H
#define INSTRUCTION_H

#include "formula/builtin.h"

#define MAX_MATRIX 8 /* rows of a determinant */

enum operation {
    PUSH,
    PUSH_Z,
    NEGATE,
    WHOLE_POWER,
    CALL,
    ADD,
    SUBTRACT,
    MULTIPLY,
    DIVIDE,
    POWER,
    DETERMINANT
};

/* How a function with a cut is continued across it, in a cell where its argument keeps clear of branch
 * points. */
struct continuation {
    int side; /* 0 for the principal value; otherwise the sign of the angle from the cut, where that value
                 holds */
    int ray;
    double centre;   /* that angle is within half a turn of this */
    double distance; /* from the ray's end, of a place where the argument meets it */
};

struct instruction {
    enum operation operation;
    int which, whole;      /* an index into builtins[]; an exponent, or a determinant's rows */
    double complex number; /* for PUSH; a Bessel function's order */
    double error;          /* a bound on its rounding */
    struct continuation across;
};

static inline int operand_count(const struct instruction *step)
{
    return step->operation == DETERMINANT ? step->whole * step->whole
                                          : (step->operation > PUSH_Z) + (step->operation >= ADD);
}

/* Its cuts, which are in its first operand, or NULL. */
const struct ray *instruction_rays(const struct instruction *step);

/* The angle of an argument from the continuation's ray. */
double continuation_angle(const struct instruction *step, double complex argument);

/* Whether instruction_quick can do it. The result of either is on the operands from `x` on. */
bool instruction_is_quick(const struct instruction *step);
struct dual instruction_quick(const struct instruction *step, struct dual a, struct dual b);
struct wide instruction_apply(const struct instruction *step, const struct wide *x);

#endif
