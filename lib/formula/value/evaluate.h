/*
 * A formula's value to the accuracy asked for: in double precision if its running error allows, and otherwise
 * by Arb.
 */
#pragma once

#include "formula/value/program.h"

/* A value f is accurate enough if its error is at most share·|f|, or at most shift·|f′|. */
struct tolerance {
    double share, shift;
    bool at_zero; /* beside a root at exactly 0, the shift of root_at_zero.h is enough too */
};

/*
 * The count needs about nine digits. The error bounds are some hundred times too large, so with this shift
 * roots keep about fourteen.
 */
#define USUAL_SHARE 1e-9
#define USUAL_SHIFT 1e-12 /* of |z| */

static inline struct tolerance usual_tolerance(double complex z)
{
    return (struct tolerance){USUAL_SHARE, USUAL_SHIFT * (fabs(creal(z)) + fabs(cimag(z))), true};
}

/* Enough to follow the angle of a function's argument, even beside its branch point. */
static inline struct tolerance rough_tolerance(double complex z)
{
    return (struct tolerance){1e-4, 64 * DBL_EPSILON * magnitude(z), false};
}

/* f's derivative must be with respect to z, or to z times a number of modulus 1. */
static inline bool is_within(struct bounded f, struct tolerance tolerance)
{
    return f.error < INFINITY && (f.error <= tolerance.share * magnitude(f.value.x.v) ||
                                  f.error <= tolerance.shift * magnitude(f.value.x.d));
}

/*
 * Takes f, the value in double precision with its derivative along z.d, and works it out again in Arb if it
 * is not within the tolerance. If precision runs out, returns f as it was, and the program's shortfall says
 * why.
 */
struct bounded program_improve(struct program *program, struct dual z, struct bounded f,
                               struct tolerance tolerance);

/* Runs the program in doubles, then calls program_improve. The derivative is in z. NaN for a NULL program. */
struct bounded program_at(struct program *program, double complex z, struct tolerance tolerance);

/* The value alone, to the usual tolerance; and the same for code that is run only once. */
double complex program_value(struct program *program, double complex z);
double complex code_value(struct code code, double complex z);
