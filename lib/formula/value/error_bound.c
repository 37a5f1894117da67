#include "formula/value/error_bound.h"

#include <stdlib.h>

/*
 * Errors are propagated to first order. That holds while an operand's error is below this share of the
 * distance over which the function changes.
 */
#define LINEAR 0.01

/* own_error allows for this much error in a Bessel function's order. */
#define MOST_PARAMETER_ERROR (16 * DBL_EPSILON)

static double rescaled(double x, double twos)
{
    return twos == 0 || x == 0 ? x : x * exp2(twos);
}

/* The error of a function itself, for an exact argument of this size. */
static double own_error(const struct instruction *step, double size, double value, double slope)
{
    const struct builtin *f = &builtins[step->which];
    if (f->kind == ELEMENTARY)
        return 2 * DBL_EPSILON * value;
    double order = fabs(creal(step->number)), log_size = fabs(log(size + DBL_MIN));
    double shift = smaller(4 + size, 5 * size); /* the error as a shift of the argument, in roundings */
    double moved = size > 0 ? shift * slope : 0;
    /* These functions are a sum or a ratio of recurrences, times the exponential of a large logarithm. */
    if (f->kind == SPECIAL)
        return DBL_EPSILON * ((64 + 4 * size * (1 + log_size)) * value + 16 * moved + 128 * f->cancels);
    return DBL_EPSILON * ((16 + size + 2 * order * (1 + log_size + log1p(order))) * value + 2 * moved);
}

static double whole_power_error(int n, struct bounded x, struct wide f)
{
    double size = magnitude(x.value.x.v);
    if (x.error * abs(n) <= LINEAR * size)
        return abs(n) * (DBL_EPSILON + (x.error > 0 ? x.error / size : 0)) * magnitude(f.x.v);
    return n < 0 ? INFINITY : exp2(n * (log2(size + x.error) + x.value.twos) - f.twos);
}

/*
 * A logarithm or a square root changes over distances like that to its branch point, and is called `slow`
 * here. An exponential changes over distances of 1.
 */
double function_error(const struct instruction *step, struct bounded x, struct wide f)
{
    if (step->operation == WHOLE_POWER)
        return whole_power_error(step->whole, x, f);
    const struct builtin *b = &builtins[step->which];
    const struct ray *ray = instruction_rays(step);
    double size = magnitude(x.value.x.v), value = magnitude(f.x.v), slope = magnitude(f.x.d);
    double own = own_error(step, rescaled(size, x.value.twos), value, rescaled(slope, -x.value.twos));
    if (x.error == 0)
        return own;
    double error = rescaled(x.error, x.value.twos);
    bool slow = ray && b->kind == ELEMENTARY, singular_at_zero = (ray && ray->from == 0) || b->other;
    bool beside_size = x.error <= LINEAR * size, beside_one = error <= LINEAR;
    if (slow ? !beside_size && (singular_at_zero || !beside_one)
             : !beside_one || (singular_at_zero && !beside_size))
        return INFINITY;
    return own + slope * x.error + (slow ? 0 : value * error * error);
}

double power_error(struct bounded a, struct bounded b, struct wide f)
{
    double size = magnitude(a.value.x.v), exponent = magnitude(narrow(b.value).v);
    if (size == 0 && a.error == 0)
        return 0;
    double logarithm = fabs(log(size) + a.value.twos * LOG_2) + PI, share = a.error / size;
    double moved =
        exponent * share + logarithm * (rescaled(b.error, b.value.twos) + 2 * DBL_EPSILON * exponent);
    return share <= LINEAR && moved <= LINEAR ? (moved + 2 * DBL_EPSILON) * magnitude(f.x.v) : INFINITY;
}

struct bounded instruction_bounded(const struct instruction *step, struct bounded a, struct bounded b)
{
    if (step->in_balls)
        return (struct bounded){wide_number(NAN, NAN), INFINITY};
    if (step->operation == CALL || step->operation == WHOLE_POWER) {
        struct wide f = instruction_apply(step, (struct wide){{a.value.x.v, 1}, a.value.twos}, b.value);
        /* If a parameter, such as a Bessel function's order, is noisy, there is no bound. */
        bool sound =
            b.error <= MOST_PARAMETER_ERROR * (magnitude(b.value.x.v) + 1) || argument_index(step) == 0;
        return (struct bounded){wide_chain(f, a.value.x.d), sound ? function_error(step, a, f) : INFINITY};
    }
    struct wide f = instruction_apply(step, a.value, b.value);
    double first = magnitude(a.value.x.v), second = magnitude(b.value.x.v), size = magnitude(f.x.v);
    double a_twos = a.value.twos - f.twos, b_twos = b.value.twos;
    switch (step->operation) {
    case NEGATE:
        return (struct bounded){f, rescaled(a.error, a_twos)};
    case ADD:
    case SUBTRACT:
        return (struct bounded){
            f, sum_error(rescaled(a.error, a_twos), rescaled(b.error, b_twos - f.twos), size)};
    case MULTIPLY:
        return (struct bounded){f, rescaled(product_error(first, a.error, second, b.error), a_twos + b_twos)};
    case DIVIDE:
        return (struct bounded){f, quotient_error(rescaled(a.error, a_twos - b_twos), second, b.error, size)};
    default:
        return (struct bounded){f, power_error(a, b, f)};
    }
}
