/* One step of a compiled formula, on numbers with derivatives. */
#pragma once

#include "formula/value/builtin.h"

#define MAX_MATRIX 64 /* rows of a determinant */

enum operation {
    PUSH,
    PUSH_PI,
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
    double centre;         /* that angle is within half a turn of this */
    double distance;       /* from the ray's end, of a place where the argument meets it */
    bool within_half_turn; /* of the cut, all over the cell; the side is then a half-plane of the argument */
};

struct instruction {
    enum operation operation;
    int which, whole;      /* an index into builtins[]; an exponent, or a determinant's rows */
    double complex number; /* for PUSH and PUSH_PI; a Bessel function's order */
    bool in_balls;         /* only Arb can work it out */
    bool entire;           /* its parameters are such that it has no cut, as a whole order is for J */
    struct continuation across;
};

static inline int operand_count(const struct instruction *step)
{
    if (step->operation == CALL)
        return 1 + builtins[step->which].parameters;
    return step->operation == DETERMINANT ? step->whole * step->whole
                                          : (step->operation > PUSH_Z) + (step->operation >= ADD);
}

/* But for how they are continued. */
static inline bool instructions_equal(const struct instruction *a, const struct instruction *b)
{
    return a->operation == b->operation && a->which == b->which && a->whole == b->whole &&
           a->number == b->number;
}

/* Which operand is its argument: a power's base, or what follows a function's parameters. */
static inline int argument_index(const struct instruction *step)
{
    return step->operation == CALL ? builtins[step->which].parameters : 0;
}

/* Its cuts, which are in its argument, or NULL. */
const struct ray *instruction_rays(const struct instruction *step);

/* For a function that changes across its cut only by its sign and a multiple of π: those two. */
struct jump {
    double sign;
    double complex multiple;
};

struct jump continuation_jump(const struct instruction *step);

/* Whether instruction_quick can do it, in plain doubles. Neither takes a determinant. `b` is the second
 * operand of arithmetic. */
bool instruction_is_quick(const struct instruction *step);
struct dual instruction_quick(const struct instruction *step, struct dual argument, struct dual b);
struct wide instruction_apply(const struct instruction *step, struct wide argument, struct wide b);
