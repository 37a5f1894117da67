#include "formula/value/instruction.h"

#include "special/transcendental.h"

#include <stdlib.h>

#define HAIR 1e-30 /* a step off a cut to one side, relative to the distance from the cut's end */

const struct ray *instruction_rays(const struct instruction *step)
{
    static const struct ray negative_axis[MOST_RAYS] = {{0, -1}};
    if (step->operation != CALL)
        return step->operation == POWER ? negative_axis : NULL;
    const struct builtin *f = &builtins[step->which];
    return f->ray->along == 0 || step->entire ? NULL : f->ray;
}

/* The angle of an argument from the continuation's ray. */
static double continuation_angle(const struct instruction *step, double complex argument)
{
    const struct ray *ray = &instruction_rays(step)[step->across.ray];
    return angle_near(carg((argument - ray->from) * conj(ray->along)), step->across.centre);
}

bool instruction_is_quick(const struct instruction *step)
{
    return !step->across.side && step->operation != DETERMINANT &&
           (step->operation != CALL || builtins[step->which].kind == ELEMENTARY);
}

static struct dual chain_rule(struct dual outer, struct dual inner)
{
    return (struct dual){outer.v, inner.d == 0 ? 0 : outer.d * inner.d};
}

static struct dual whole_power(struct dual a, int n)
{
    if (n == 0)
        return (struct dual){1, 0};
    double complex lower = power(a.v, n - 1);
    return (struct dual){n > 0 ? lower * a.v : power(a.v, n), n * lower * a.d};
}

struct dual instruction_quick(const struct instruction *step, struct dual a, struct dual b)
{
    switch (step->operation) {
    case NEGATE:
        return (struct dual){-a.v, -a.d};
    case WHOLE_POWER:
        return whole_power(a, step->whole);
    case CALL:
        return chain_rule(builtins[step->which].at(a.v), a);
    case ADD:
        return dual_add(a, b);
    case SUBTRACT:
        return dual_sub(a, b);
    case MULTIPLY:
        return dual_mul(a, b);
    case DIVIDE:
        return dual_div(a, b);
    default:
        if (a.v == 0 && a.d == 0 && creal(b.v) > 0)
            return a;
        b = dual_mul(b, chain_rule((struct dual){clog(from_above(a.v)), reciprocal(a.v)}, a));
        return chain_rule((struct dual){cexp(b.v), cexp(b.v)}, b);
    }
}

/* The argument's angle about zero, continued if the cut is the negative axis. */
static double angle_of(const struct instruction *step, double complex z)
{
    double principal = carg(from_above(z));
    return step->across.side ? angle_near(principal, continuation_angle(step, z) - step->across.side * PI)
                             : principal;
}

static struct dual logarithm(const struct instruction *step, struct wide a)
{
    return (struct dual){CMPLX(log(magnitude(a.x.v)) + a.twos * LOG_2, angle_of(step, a.x.v)),
                         a.x.d == 0 ? 0 : quotient(a.x.d, a.x.v)};
}

static struct wide principal(const struct builtin *f, double complex z)
{
    return f->far ? f->far(from_above(z)) : wide_of(f->at(z), 0);
}

/*
 * Finds the jump from the values just above and below the cut. Ei and Ci, which only Arb has, jump as a
 * logarithm does.
 */
struct jump continuation_jump(const struct instruction *step)
{
    const struct builtin *f = &builtins[step->which];
    const struct ray *ray = &f->ray[step->across.ray];
    double hair = HAIR * step->across.distance * step->across.side;
    struct dual bank[2];
    if (step->in_balls)
        return (struct jump){1, CMPLX(0, -2 * step->across.side)};
    for (int i = 0; i < 2; i++)
        bank[i] =
            narrow(principal(f, ray->from + ray->along * CMPLX(step->across.distance, i ? -hair : hair)));
    double sign = creal(bank[0].d * conj(bank[1].d)) < 0 ? -1 : 1;
    double complex jump = (bank[0].v - sign * bank[1].v) / PI;
    return (struct jump){sign, CMPLX(rint(creal(jump)), rint(cimag(jump)))};
}

/* A function's value, continued across its cut as step->across says. */
static struct wide continued(const struct instruction *step, double complex z)
{
    const struct builtin *f = &builtins[step->which];
    const struct ray *ray = &f->ray[step->across.ray];
    double angle = step->across.side * continuation_angle(step, z), hair = HAIR * step->across.distance;
    if (fabs(angle) < 1e-15) /* on the cut itself, take the value from the chosen side */
        z = ray->from + ray->along * CMPLX(magnitude(z - ray->from), step->across.side * hair);
    struct wide value = principal(f, z);
    if (angle > -1e-15)
        return value;
    struct jump jump = continuation_jump(step);
    return wide_mix(jump.sign, value, PI, wide_number(jump.multiple, 0));
}

static struct wide call(const struct instruction *step, struct wide a)
{
    const struct builtin *f = &builtins[step->which];
    struct dual x = narrow(a);
    double order = creal(step->number);
    if (f->kind == CYLINDRICAL)
        return wide_chain(bessel_on_sheet(f->bessel_kind, order, x.v, angle_of(step, x.v)), x.d);
    if (f->kind == SPHERICAL)
        return wide_chain(spherical_bessel(f->bessel_kind, (int)order, x.v), x.d);
    if (f->kind == LAMBERT)
        return wide_chain(lambert_w(x.v, -step->across.side), x.d);
    if (f->in_balls == b_log || f->in_balls == b_log10) /* these take a wide argument without overflow */
        return wide_of(dual_times(f->in_balls == b_log10 ? 1 / log(10) : 1, logarithm(step, a)), 0);
    if (f->in_balls == b_sqrt) {
        struct dual even = dual_shifted(a.x, fmod(a.twos, 2));
        double complex root = step->across.side ? sqrt_facing(even.v, direction(angle_of(step, even.v) / 2))
                                                : csqrt(from_above(even.v));
        return wide_of((struct dual){root, even.d == 0 ? 0 : quotient(even.d, 2 * root)}, trunc(a.twos / 2));
    }
    return wide_chain(step->across.side ? continued(step, x.v) : principal(f, x.v), x.d);
}

static struct wide wide_power(struct wide a, int n)
{
    struct wide result = wide_number(1, 0);
    for (int left = abs(n); left; left >>= 1) {
        result = left & 1 ? wide_mul(result, a) : result;
        a = wide_mul(a, a);
    }
    return n < 0 ? wide_div(wide_number(1, 0), result) : result;
}

struct wide instruction_apply(const struct instruction *step, struct wide a, struct wide b)
{
    switch (step->operation) {
    case NEGATE:
        return wide_times(-1, a);
    case WHOLE_POWER:
        return wide_power(a, step->whole);
    case CALL:
        return call(step, a);
    case ADD:
        return wide_add(a, b);
    case SUBTRACT:
        return wide_add(a, (struct wide){{-b.x.v, -b.x.d}, b.twos});
    case MULTIPLY:
        return wide_mul(a, b);
    case DIVIDE:
        return wide_div(a, b);
    default:
        return a.x.v == 0 && a.x.d == 0 && creal(b.x.v) > 0
                   ? a
                   : wide_exp(dual_mul(narrow(b), logarithm(step, a)));
    }
}
