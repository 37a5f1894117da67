/* Running error analysis of a formula (Wilkinson, Rounding Errors in Algebraic Processes), to first order. */
#include "formula/code.h"

#include <stdlib.h>

/* The error of the operation itself, for exact operands. `slope` is its derivative in the first. */
static double own_error(const struct instruction *step, const struct wide *x, double value, double slope)
{
    double size = magnitude(narrow(*x).v), order = fabs(creal(step->number)),
           log_size = fabs(log(size + DBL_MIN));
    switch (step->operation) {
    case NEGATE:
        return 0;
    case ADD:
    case SUBTRACT:
        return DBL_EPSILON / 2 * value;
    case WHOLE_POWER:
        return DBL_EPSILON * abs(step->whole) * value;
    case POWER: /* exp(b log a) */
        return DBL_EPSILON * (2 + (size == 0 ? 0 : 2 * magnitude(narrow(x[1]).v) * (log_size + PI))) * value;
    default:
        if (step->operation != CALL || builtins[step->which].kind == ELEMENTARY)
            return 2 * DBL_EPSILON * value;
        double shift = smaller(4 + size, 5 * size); /* of the argument, in roundings */
        /* A ratio of recurrences or a sum, times the exponential of a logarithm of this size. */
        if (builtins[step->which].kind == SPECIAL)
            return DBL_EPSILON * ((64 + 4 * size * (1 + log_size)) * value + 16 * shift * slope +
                                  128 * builtins[step->which].cancels);
        return DBL_EPSILON *
               ((16 + size + 2 * order * (1 + log_size + log1p(order))) * value + 2 * shift * slope);
    }
}

double instruction_error(const struct instruction *step, const struct wide *x, const double *error)
{
    struct wide seeded[MAX_MATRIX * MAX_MATRIX], result = instruction_apply(step, x);
    int count = operand_count(step);
    double sum = 0;
    for (int i = 0; i < count; i++)
        seeded[i] = (struct wide){{x[i].x.v, 0}, x[i].twos};
    for (int i = 0; i < count; i++) {
        seeded[i].x.d = 1;
        struct wide moved = instruction_apply(step, seeded);
        double slope = magnitude(dual_shifted(moved.x, moved.twos - result.twos).d);
        double own =
            error[i] + (step->operation == DETERMINANT ? step->whole * DBL_EPSILON * magnitude(x[i].x.v) : 0);
        sum += (own > 0 ? own * slope : 0) +
               (i == 0 ? own_error(step, x, magnitude(result.x.v), slope * exp2(-x->twos)) : 0);
        seeded[i].x.d = 0;
    }
    return sum;
}

/* Returns the error of the value, and leaves its derivative in `slope`. */
static double run_with_errors(const struct code *code, double complex at, double *slope)
{
    struct wide value[STACK];
    double error[STACK] = {0};
    size_t top = 0;
    value[0] = wide_number(at, 1);
    for (const struct instruction *step = code->step; step < code->step + code->length; step++) {
        top -= (size_t)operand_count(step);
        bool push = step->operation <= PUSH_Z;
        error[top] = push ? step->error : instruction_error(step, &value[top], &error[top]);
        value[top] =
            push
                ? (struct wide){{step->operation == PUSH_Z ? at : step->number, step->operation == PUSH_Z}, 0}
                : instruction_apply(step, &value[top]);
        top++;
    }
    *slope = magnitude(value[0].x.d);
    return error[0];
}

double code_value_error(const struct code *code, double complex at)
{
    return run_with_errors(code, at, &(double){0});
}

double code_rounding(const struct code *code, double complex at)
{
    double slope, error = run_with_errors(code, at, &slope);
    return error / slope;
}
