#include "formula/instruction.h"

#include "special/bessel.h"
#include "special/transcendental.h"

#include <stdlib.h>
#include <string.h>

const struct ray *instruction_rays(const struct instruction *step)
{
    static const struct ray negative_axis[MOST_RAYS] = {{0, -1}};
    if (step->operation != CALL)
        return step->operation == POWER ? negative_axis : NULL;
    const struct builtin *f = &builtins[step->which];
    bool entire = f->kind == CYLINDRICAL && (f->bessel_kind == BESSEL_J || f->bessel_kind == BESSEL_I) &&
                  step->number == rint(creal(step->number));
    return f->ray->along == 0 || entire ? NULL : f->ray;
}

double continuation_angle(const struct instruction *step, double complex argument)
{
    const struct ray *ray = &instruction_rays(step)[step->across.ray];
    return angle_near(carg((argument - ray->from) * conj(ray->along)), step->across.centre);
}

bool instruction_is_quick(const struct instruction *step)
{
    return !step->across.side && step->operation != DETERMINANT &&
           (step->operation != CALL || builtins[step->which].kind == ELEMENTARY);
}

static struct dual chain(struct dual outer, struct dual inner)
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
        return chain(builtins[step->which].at(a.v), a);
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
        b = dual_mul(b, chain((struct dual){clog(above(a.v)), reciprocal(a.v)}, a));
        return chain((struct dual){cexp(b.v), cexp(b.v)}, b);
    }
}

/* The argument's angle about zero, continued if the cut is the negative axis. */
static double angle_of(const struct instruction *step, double complex z)
{
    double principal = carg(above(z));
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
    return f->far ? f->far(above(z)) : wide_of(f->at(z), 0);
}

/* Across a cut each of these functions changes by its sign and a multiple of π, which the values on its two
 * banks show. */
static struct wide continued(const struct instruction *step, double complex z)
{
    const struct builtin *f = &builtins[step->which];
    const struct ray *ray = &f->ray[step->across.ray];
    double angle = step->across.side * continuation_angle(step, z), hair = 1e-30 * step->across.distance;
    if (fabs(angle) < 1e-15) /* on the cut itself, take the right bank's value */
        z = ray->from + ray->along * CMPLX(magnitude(z - ray->from), step->across.side * hair);
    struct wide value = principal(f, z);
    if (angle > -1e-15)
        return value;
    struct dual bank[2];
    for (int i = 0; i < 2; i++)
        bank[i] =
            narrow(principal(f, ray->from + ray->along * CMPLX(step->across.distance,
                                                               (i ? -hair : hair) * step->across.side)));
    double sign = creal(bank[0].d * conj(bank[1].d)) < 0 ? -1 : 1;
    double complex jump = (bank[0].v - sign * bank[1].v) / PI;
    return wide_mix(sign, value, PI, wide_number(CMPLX(rint(creal(jump)), rint(cimag(jump))), 0));
}

static struct wide call(const struct instruction *step, struct wide a)
{
    const struct builtin *f = &builtins[step->which];
    struct dual x = narrow(a);
    if (f->kind == CYLINDRICAL)
        return wide_chain(
            bessel_on_sheet((enum bessel_kind)f->bessel_kind, creal(step->number), x.v, angle_of(step, x.v)),
            x.d);
    if (f->kind == SPHERICAL)
        return wide_chain(spherical_bessel((enum bessel_kind)f->bessel_kind, (int)creal(step->number), x.v),
                          x.d);
    if (f->kind == LAMBERT)
        return wide_chain(lambert_w(x.v, -step->across.side), x.d);
    if (!strcmp(f->name, "log") || !strcmp(f->name, "log10")) /* these two take a scale as it comes */
        return wide_of(dual_times(f->name[3] ? 1 / log(10) : 1, logarithm(step, a)), 0);
    if (!strcmp(f->name, "sqrt")) {
        struct dual even = dual_shifted(a.x, fmod(a.twos, 2));
        double complex root = step->across.side ? sqrt_facing(even.v, direction(angle_of(step, even.v) / 2))
                                                : csqrt(above(even.v));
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

static double log_size(struct wide a)
{
    return log2(magnitude(a.x.v)) + a.twos;
}

/* Gauss's elimination, with the largest pivot. A column of zeros leaves a determinant of zero, but not its
 * derivative. */
static struct wide determinant(int n, const struct wide *entries)
{
    struct wide a[MAX_MATRIX][MAX_MATRIX], product = wide_number(1, 0);
    for (int i = 0; i < n * n; i++)
        a[i / n][i % n] = entries[i];
    for (int k = 0; k < n; k++) {
        int best = k;
        for (int row = k + 1; row < n; row++)
            best = log_size(a[row][k]) > log_size(a[best][k]) ||
                           (a[best][k].x.v == 0 && a[row][k].x.v == 0 &&
                            magnitude(a[row][k].x.d) > magnitude(a[best][k].x.d))
                       ? row
                       : best;
        for (int column = k; column < n; column++) {
            struct wide kept = a[k][column];
            a[k][column] = a[best][column];
            a[best][column] = kept;
        }
        product = wide_times(best == k ? 1 : -1, wide_mul(product, a[k][k]));
        for (int row = k + 1; row < n && (a[k][k].x.v != 0 || a[k][k].x.d != 0); row++) {
            struct wide share = a[k][k].x.v != 0 ? wide_div(a[row][k], a[k][k])
                                                 : wide_of((struct dual){a[row][k].x.d / a[k][k].x.d, 0},
                                                           a[row][k].twos - a[k][k].twos);
            for (int column = k + 1; column < n; column++)
                a[row][column] = wide_mix(1, a[row][column], -1, wide_mul(share, a[k][column]));
        }
    }
    return product;
}

struct wide instruction_apply(const struct instruction *step, const struct wide *x)
{
    switch (step->operation) {
    case NEGATE:
        return wide_times(-1, *x);
    case WHOLE_POWER:
        return wide_power(*x, step->whole);
    case CALL:
        return call(step, *x);
    case ADD:
        return wide_add(x[0], x[1]);
    case SUBTRACT:
        return wide_add(x[0], (struct wide){{-x[1].x.v, -x[1].x.d}, x[1].twos});
    case MULTIPLY:
        return wide_mul(x[0], x[1]);
    case DIVIDE:
        return wide_div(x[0], x[1]);
    case POWER:
        return x->x.v == 0 && x->x.d == 0 && creal(x[1].x.v) > 0
                   ? *x
                   : wide_exp(dual_mul(narrow(x[1]), logarithm(step, *x)));
    default:
        return determinant(step->whole, x);
    }
}
