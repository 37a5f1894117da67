/* One step of a compiled formula, on numbers with derivatives. */
#pragma once

#include "formula/value/builtin.h"

#define MAX_MATRIX 64 /* rows of a determinant */

/* The order matters: constants come before PUSH_Z, and operations with two or more operands from ADD on. */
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

/*
 * How a function with a cut is continued across it, in a cell where its argument keeps clear of branch
 * points.
 */
struct continuation {
    /*
     * 0 for the principal value. Otherwise ±1: the step has its principal value where the argument's angle
     * from the cut has this sign, and is continued from there to the other side.
     */
    int side;
    int ray;               /* which of the function's cuts is crossed */
    double centre;         /* the argument's angle from the cut is within π of this */
    double distance;       /* from the cut's end to a place where the argument crosses it */
    bool within_half_turn; /* that angle is within ±π all over the cell, so each side is a half-plane */
};

struct instruction {
    enum operation operation;
    int which, whole;      /* CALL's index into builtins[]; WHOLE_POWER's exponent or DETERMINANT's rows */
    double complex number; /* for PUSH and PUSH_PI; a Bessel function's order */
    bool in_balls;         /* only Arb can work it out */
    bool entire;           /* the call has no cut for these parameters, as J has none for a whole order */
    struct continuation across;
};

static inline int operand_count(const struct instruction *step)
{
    if (step->operation == CALL)
        return 1 + builtins[step->which].parameters;
    return step->operation == DETERMINANT ? step->whole * step->whole
                                          : (step->operation > PUSH_Z) + (step->operation >= ADD);
}

/* Whether two steps are the same, apart from how they are continued across a cut. */
static inline bool instructions_equal(const struct instruction *a, const struct instruction *b)
{
    return a->operation == b->operation && a->which == b->which && a->whole == b->whole &&
           a->number == b->number;
}

/* Which operand is the step's argument: a power's base, or the one that follows a function's parameters. */
static inline int argument_index(const struct instruction *step)
{
    return step->operation == CALL ? builtins[step->which].parameters : 0;
}

/* The step's cuts, in the plane of its argument; or NULL if it has none. */
const struct ray *instruction_rays(const struct instruction *step);

/* Across its cut, an elementary function f continues as sign·f + multiple·π. */
struct jump {
    double sign;
    double complex multiple;
};

struct jump continuation_jump(const struct instruction *step);

/*
 * instruction_quick works out a step in plain doubles, if instruction_is_quick says that it can.
 * instruction_apply uses wide numbers. Neither takes a determinant. `b` is the second operand, if there is
 * one.
 */
bool instruction_is_quick(const struct instruction *step);
struct dual instruction_quick(const struct instruction *step, struct dual argument, struct dual b);
struct wide instruction_apply(const struct instruction *step, struct wide argument, struct wide b);
