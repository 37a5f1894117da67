/* Running error analysis (Wilkinson, Rounding Errors in Algebraic Processes): each value carries a bound. */
#pragma once

#include "formula/value/instruction.h"

struct bounded {
    struct wide value;
    /* A bound on the value's error, to be multiplied by 2^value.twos. Infinite if an operand is too noisy. */
    double error;
};

/* The bounds for arithmetic, from the operands' sizes and errors and the result's size. */
static inline double sum_error(double a_error, double b_error, double size)
{
    return a_error + b_error + DBL_EPSILON / 2 * size;
}

static inline double product_error(double a, double a_error, double b, double b_error)
{
    return a * b_error + (b + b_error) * a_error + 1.5 * DBL_EPSILON * a * b;
}

static inline double quotient_error(double a_error, double b, double b_error, double size)
{
    return b_error <= b / 2 ? (a_error + size * b_error) / (b - b_error) + 2 * DBL_EPSILON * size : INFINITY;
}

/*
 * The bound for a call or a whole power of x. `f` holds the result, and its derivative with respect to
 * x.value.x.v, which is x without its power of two.
 */
double function_error(const struct instruction *step, struct bounded x, struct wide f);

/* The bound for f = exp(b log a). */
double power_error(struct bounded a, struct bounded b, struct wide f);

/* Works out any step but a determinant, with its bound. `b` is the second operand, if there is one. */
struct bounded instruction_bounded(const struct instruction *step, struct bounded argument, struct bounded b);
