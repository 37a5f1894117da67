/* Running error analysis of a formula (Wilkinson, Rounding Errors in Algebraic Processes), to first order. */
#include "formula/code.h"

#include <stdlib.h>

/* The error of the operation itself, for exact operands. `slope` is its derivative in the first. */
static double own_error(const struct instruction *instruction, double complex a, double complex b,
                        double value, double slope)
{
    switch (instruction->operation) {
    case NEGATE:
        return 0;
    case ADD:
    case SUBTRACT:
        return DBL_EPSILON / 2 * value;
    case WHOLE_POWER:
        return DBL_EPSILON * abs(instruction->whole) * value;
    case POWER: /* exp(b log a) */
        return DBL_EPSILON * (2 + (a == 0 ? 0 : 2 * magnitude(b * clog(a)))) * value;
    case CALL_BESSEL: /* a ratio of recurrences, times the exponential of a logarithm of this size */
        return DBL_EPSILON *
               ((16 + magnitude(a) + 2 * abs(instruction->whole) * (1 + fabs(log(magnitude(a) + DBL_MIN)))) *
                    value +
                (4 + magnitude(a)) * slope);
    default:
        return 2 * DBL_EPSILON * value;
    }
}

double instruction_error(const struct instruction *instruction, double complex a, double a_error,
                         double complex b, double b_error)
{
    struct dual in_a = instruction_apply(instruction, (struct dual){a, 1}, (struct dual){b, 0});
    double slope = magnitude(in_a.d), error = own_error(instruction, a, b, magnitude(in_a.v), slope);
    if (a_error > 0)
        error += a_error * slope;
    if (instruction->operation >= ADD && b_error > 0)
        error +=
            b_error * magnitude(instruction_apply(instruction, (struct dual){a, 0}, (struct dual){b, 1}).d);
    return error;
}

double code_rounding(const struct code *code, double complex at)
{
    struct dual z = {at, 1}, value[STACK] = {{0, 0}};
    double error[STACK] = {0};
    size_t top = 0;
    for (const struct instruction *step = code->step; step < code->step + code->length; step++) {
        bool push = step->operation <= PUSH_Z, binary = step->operation >= ADD;
        top = top + push - binary;
        struct dual a = value[top], b = value[top + binary];
        error[top] = push ? step->error : instruction_error(step, a.v, error[top], b.v, error[top + binary]);
        value[top] = step->operation == PUSH_Z ? z
                     : push                    ? (struct dual){step->number, 0}
                                               : instruction_apply(step, a, b);
    }
    return error[top] / magnitude(value[top].d);
}
