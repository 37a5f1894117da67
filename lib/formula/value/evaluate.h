/* A formula's value to the accuracy asked for: in double precision if its running error allows, and otherwise
 * by Arb. */
#pragma once

#include "formula/value/program.h"

/* A value will do if its error is within a share of it, or is what moving z by `shift` would make. */
struct tolerance {
    double share, shift;
    bool at_zero; /* it will also do beside a root that is exactly 0 */
};

/* The count needs about nine digits. The bounds are some hundred times too large, so roots keep about
 * fourteen. */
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

/* For a derivative in z, or in any unit step of it. */
static inline bool is_within(struct bounded f, struct tolerance tolerance)
{
    return f.error < INFINITY && (f.error <= tolerance.share * magnitude(f.value.x.v) ||
                                  f.error <= tolerance.shift * magnitude(f.value.x.d));
}

/*
 * Takes the value in double precision, with its derivative along `z.d`, and improves it if it needs that. If
 * precision runs out it stays as it is, and the program's shortfall says why.
 */
struct bounded program_improve(struct program *program, struct dual z, struct bounded f,
                               struct tolerance tolerance);

/* Both steps, with the derivative in z. NaN if the program is NULL. */
struct bounded program_at(struct program *program, double complex z, struct tolerance tolerance);

/* The value alone, to the usual tolerance; and the same for code that is run only once. */
double complex program_value(struct program *program, double complex z);
double complex code_value(struct code code, double complex z);
