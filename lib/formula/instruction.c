#include "formula/instruction.h"

#include "special/bessel.h"

/* On a cut along the real axis, the value is that from above, whatever sign a zero has picked up. */
static double complex above(double complex z)
{
    return z + CMPLX(0, 0);
}

#define BUILTIN(name, value, slope)                \
    static struct dual at_##name(double complex z) \
    {                                              \
        double complex f = value;                  \
        return (struct dual){f, slope};            \
    }

BUILTIN(exp, cexp(z), f)
BUILTIN(log, clog(above(z)), reciprocal(z))
BUILTIN(sqrt, csqrt(above(z)), reciprocal(2 * f))
BUILTIN(sin, csin(z), ccos(z))
BUILTIN(cos, ccos(z), -csin(z))
BUILTIN(tan, ctan(z), 1 + f * f)
BUILTIN(cot, reciprocal(ctan(z)), -1 - f * f)
BUILTIN(sec, reciprocal(ccos(z)), ctan(z) * f)
BUILTIN(csc, reciprocal(csin(z)), -quotient(f, ctan(z)))
BUILTIN(sinh, csinh(z), ccosh(z))
BUILTIN(cosh, ccosh(z), csinh(z))
BUILTIN(tanh, ctanh(z), 1 - f * f)
BUILTIN(coth, reciprocal(ctanh(z)), 1 - f * f)
BUILTIN(sech, reciprocal(ccosh(z)), -ctanh(z) * f)
BUILTIN(csch, reciprocal(csinh(z)), -quotient(f, ctanh(z)))
/* Slopes in terms of f are on the same sheet as f. */
BUILTIN(asin, casin(above(z)), reciprocal(ccos(f)))
BUILTIN(acos, cacos(above(z)), -reciprocal(csin(f)))
BUILTIN(atan, catan(above(z)), reciprocal((1 + I * z) * (1 - I * z)))
BUILTIN(asinh, casinh(above(z)), reciprocal(ccosh(f)))
BUILTIN(acosh, cacosh(above(z)), reciprocal(csinh(f)))
BUILTIN(atanh, catanh(above(z)), reciprocal((1 + z) * (1 - z)))
BUILTIN(acot, catan(above(reciprocal(z))), -reciprocal((1 + I * z) * (1 - I * z)))
BUILTIN(asec, cacos(above(reciprocal(z))), reciprocal(csin(f) * z * z))
BUILTIN(acsc, casin(above(reciprocal(z))), -reciprocal(ccos(f) * z * z))
BUILTIN(acoth, catanh(above(reciprocal(z))), reciprocal((1 + z) * (1 - z)))
BUILTIN(asech, cacosh(above(reciprocal(z))), -reciprocal(csinh(f) * z * z))
BUILTIN(acsch, casinh(above(reciprocal(z))), -reciprocal(ccosh(f) * z * z))

/* clang-format off */
const struct builtin builtins[] = {
    {"exp", at_exp, 0, true},      {"log", at_log, 0, false},     {"sqrt", at_sqrt, 0, false},
    {"sin", at_sin, 0, true},      {"cos", at_cos, 0, true},      {"tan", at_tan, 0, false},
    {"cot", at_cot, 0, false},     {"sec", at_sec, 0, false},     {"csc", at_csc, 0, false},
    {"sinh", at_sinh, 0, true},    {"cosh", at_cosh, 0, true},    {"tanh", at_tanh, 0, false},
    {"coth", at_coth, 0, false},   {"sech", at_sech, 0, false},   {"csch", at_csch, 0, false},
    {"asin", at_asin, 0, false},   {"acos", at_acos, 0, false},   {"atan", at_atan, 0, false},
    {"acot", at_acot, 0, false},   {"asec", at_asec, 0, false},   {"acsc", at_acsc, 0, false},
    {"asinh", at_asinh, 0, false}, {"acosh", at_acosh, 0, false}, {"atanh", at_atanh, 0, false},
    {"acoth", at_acoth, 0, false}, {"asech", at_asech, 0, false}, {"acsch", at_acsch, 0, false},
    {"besselj", NULL, BESSEL_J, true},  {"bessely", NULL, BESSEL_Y, false},
    {"besseli", NULL, BESSEL_I, true},  {"besselk", NULL, BESSEL_K, false},
    {"hankel1", NULL, HANKEL_1, false}, {"hankel2", NULL, HANKEL_2, false},
    {0}};
/* clang-format on */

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

struct dual instruction_apply(const struct instruction *instruction, struct dual a, struct dual b)
{
    const struct builtin *builtin = &builtins[instruction->which];
    switch (instruction->operation) {
    case NEGATE:
        return (struct dual){-a.v, -a.d};
    case WHOLE_POWER:
        return whole_power(a, instruction->whole);
    case CALL:
        return chain(builtin->at(a.v), a);
    case CALL_BESSEL:
        return chain(bessel((enum bessel_kind)builtin->bessel_kind, instruction->whole, above(a.v)), a);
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
        b = dual_mul(b, chain(at_log(a.v), a));
        return chain(at_exp(b.v), b);
    }
}
