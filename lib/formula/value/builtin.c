#include "formula/value/builtin.h"

#include "special/transcendental.h"

#include <string.h>
#include <strings.h>

/* Defines at_NAME from expressions for the value f and the slope. */
#define BUILTIN(name, value, slope)                \
    static struct dual at_##name(double complex z) \
    {                                              \
        double complex f = value;                  \
        return (struct dual){f, slope};            \
    }

BUILTIN(exp, cexp(z), f)
BUILTIN(log, clog(from_above(z)), reciprocal(z))
BUILTIN(sqrt, csqrt(from_above(z)), reciprocal(2 * f))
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
/* These slopes are written in terms of the value f, so that they are on the same sheet as f. */
BUILTIN(asin, casin(from_above(z)), reciprocal(ccos(f)))
BUILTIN(acos, cacos(from_above(z)), -reciprocal(csin(f)))
BUILTIN(atan, catan(from_above(z)), reciprocal((1 + I * z) * (1 - I * z)))
BUILTIN(asinh, casinh(from_above(z)), reciprocal(ccosh(f)))
BUILTIN(acosh, cacosh(from_above(z)), reciprocal(csinh(f)))
BUILTIN(atanh, catanh(from_above(z)), reciprocal((1 + z) * (1 - z)))
BUILTIN(log10, clog(from_above(z)) / log(10), reciprocal(z *log(10)))
BUILTIN(less_one, z - 1, 1)

static struct wide far_exp(double complex z)
{
    return wide_exp((struct dual){z, 1});
}

/*
 * Defines far_NAME as a·exp(turn·z) + b·exp(−turn·z), or with `inverse` its reciprocal. Where at_NAME cannot
 * overflow it is used instead, since that sum cancels near the origin.
 */
#define FAR(name, turn, a, b, inverse)                                            \
    static struct wide far_##name(double complex z)                               \
    {                                                                             \
        if (fabs(creal((turn)*z)) < 100)                                          \
            return wide_of(at_##name(z), 0);                                      \
        struct wide sum = wide_mix(a, wide_exp((struct dual){(turn)*z, turn}), b, \
                                   wide_exp((struct dual){-(turn)*z, -(turn)}));  \
        return (inverse) ? wide_div(wide_number(1, 0), sum) : sum;                \
    }

FAR(sin, I, -0.5 * I, 0.5 * I, false)
FAR(cos, I, 0.5, 0.5, false)
FAR(csc, I, -0.5 * I, 0.5 * I, true)
FAR(sec, I, 0.5, 0.5, true)
FAR(sinh, 1, 0.5, -0.5, false)
FAR(cosh, 1, 0.5, 0.5, false)
FAR(csch, 1, 0.5, -0.5, true)
FAR(sech, 1, 0.5, 0.5, true)

static struct wide imaginary_error(double complex z)
{
    return wide_times(-I, wide_chain(error_function(I * z), I));
}

/* clang-format off */
#define PLAIN(f) #f, ELEMENTARY, .at = at_##f, .arb_name = "acb_" #f
#define OWN(f) #f, ELEMENTARY, .at = at_##f, .in_balls = b_##f
#define BESSEL(name, kind, which) name, kind, .bessel_kind = (which), .parameters = 1
#define LEFT .ray = {{0, -1}}
#define RIGHT_OF_ONE .ray = {{1, 1}}
#define OUTWARDS(unit) .ray = {{unit, unit}, {-(unit), -(unit)}}
#define GAMMA_POLES(parameter) .other = " 1/gamma", .pole_parameter = (parameter)
#define UNRESERVED .unreserved = true
#define COMPLEX .complex_valued = true

/* Names that start with a space cannot be typed. Rows that share a name are together. */
const struct builtin builtins[] = {
    {PLAIN(exp), .far = far_exp},                    {OWN(log), LEFT},
    {OWN(sqrt), LEFT},                               {OWN(log10), LEFT, UNRESERVED},
    {PLAIN(sin), .far = far_sin},                    {PLAIN(sinh), .far = far_sinh},
    {PLAIN(cos), .far = far_cos},                    {PLAIN(cosh), .far = far_cosh},
    {PLAIN(tan), .other = "cos"},                    {PLAIN(tanh), .other = "cosh"},
    {PLAIN(cot), .other = "sin"},                    {PLAIN(coth), .other = "sinh"},
    {PLAIN(sec), .far = far_sec, .other = "cos"},    {PLAIN(sech), .far = far_sech, .other = "cosh"},
    {PLAIN(csc), .far = far_csc, .other = "sin"},    {PLAIN(csch), .far = far_csch, .other = "sinh"},
    {PLAIN(asin), OUTWARDS(1)},                      {PLAIN(asinh), OUTWARDS(I)},
    {PLAIN(acos), OUTWARDS(1)},                      {PLAIN(acosh), .ray = {{1, -1}, {-1, -1}}},
    {PLAIN(atan), OUTWARDS(I)},                      {PLAIN(atanh), OUTWARDS(1)},
    {"acot", OF_INVERSE, .other = "atan"},           {"acoth", OF_INVERSE, .other = "atanh"},
    {"asec", OF_INVERSE, .other = "acos"},           {"asech", OF_INVERSE, .other = "acosh"},
    {"acsc", OF_INVERSE, .other = "asin"},           {"acsch", OF_INVERSE, .other = "asinh"},

    {BESSEL("besselj", CYLINDRICAL, BESSEL_J), LEFT},          {BESSEL("bessely", CYLINDRICAL, BESSEL_Y), LEFT},
    {BESSEL("besseli", CYLINDRICAL, BESSEL_I), LEFT},          {BESSEL("besselk", CYLINDRICAL, BESSEL_K), LEFT},
    {BESSEL("hankel1", CYLINDRICAL, HANKEL_1), LEFT, COMPLEX}, {BESSEL("hankel2", CYLINDRICAL, HANKEL_2), LEFT, COMPLEX},
    {BESSEL("sphbesselj", SPHERICAL, BESSEL_J), UNRESERVED},
    {BESSEL("sphbessely", SPHERICAL, BESSEL_Y), .other = "", UNRESERVED},
    {BESSEL("sphhankel1", SPHERICAL, HANKEL_1), .other = "", COMPLEX, UNRESERVED},
    {BESSEL("sphhankel2", SPHERICAL, HANKEL_2), .other = "", COMPLEX, UNRESERVED},

    {"faddeeva",    SPECIAL, .far = faddeeva, .in_balls = b_faddeeva, COMPLEX, UNRESERVED},
    {"erf",         SPECIAL, .far = error_function, .arb_name = "acb_hypgeom_erf", UNRESERVED},
    {"erfc",        SPECIAL, .far = complementary_error, .arb_name = "acb_hypgeom_erfc", UNRESERVED},
    {"erfi",        SPECIAL, .far = imaginary_error, .arb_name = "acb_hypgeom_erfi", UNRESERVED},
    {"airyai",      SPECIAL, .far = airy_ai, .in_balls = b_airy_ai, UNRESERVED},
    {"airybi",      SPECIAL, .far = airy_bi, .in_balls = b_airy_bi, UNRESERVED},
    {"airyaiprime", SPECIAL, .far = airy_ai_prime, .in_balls = b_airy_ai_prime, UNRESERVED},
    {"airybiprime", SPECIAL, .far = airy_bi_prime, .in_balls = b_airy_bi_prime, UNRESERVED},
    {"gamma",       SPECIAL, .far = gamma_function, .arb_name = "acb_gamma", .other = " 1/gamma", UNRESERVED},
    {"loggamma",    SPECIAL, .far = log_gamma, .arb_name = "acb_lgamma", LEFT, .branches_at = " 1/gamma", .cancels = true, UNRESERVED},
    {"zeta",        SPECIAL, .far = riemann_zeta, .arb_name = "acb_zeta", .other = " x-1", .cancels = true, UNRESERVED},
    {"lambertw",    LAMBERT, .in_balls = b_lambert_w, .ray = {{-0.36787944117144233, -1}}, UNRESERVED},
    {" 1/gamma",    SPECIAL, .far = reciprocal_gamma, .arb_name = "acb_rgamma"},
    {" x-1",        ELEMENTARY, .at = at_less_one, .in_balls = b_less_one},

    {"digamma",   IN_BALLS, .arb_name = "acb_digamma", .other = " 1/gamma", UNRESERVED},
    {"expi",      IN_BALLS, .arb_name = "acb_hypgeom_ei", LEFT, UNRESERVED},
    {"sinint",    IN_BALLS, .arb_name = "acb_hypgeom_si", UNRESERVED},
    {"cosint",    IN_BALLS, .arb_name = "acb_hypgeom_ci", LEFT, UNRESERVED},
    {"expint",    IN_BALLS, .in_balls = b_expint, LEFT, UNRESERVED},
    {"expint",    IN_BALLS, .in_balls = b_expint, .parameters = 1, LEFT, UNRESERVED},
    {"hyp0f1",    IN_BALLS, .in_balls = b_hyp0f1, .parameters = 1, GAMMA_POLES(1), UNRESERVED},
    {"hyp1f1",    IN_BALLS, .in_balls = b_hyp1f1, .parameters = 2, GAMMA_POLES(2), UNRESERVED},
    {"hyperu",    IN_BALLS, .in_balls = b_hyperu, .parameters = 2, LEFT, UNRESERVED},
    {"hyp2f1",    IN_BALLS, .in_balls = b_hyp2f1, .parameters = 3, RIGHT_OF_ONE, GAMMA_POLES(3), UNRESERVED},
    {"legendrep", IN_BALLS, .in_balls = b_legendre_p, .parameters = 1, OUTWARDS(1), UNRESERVED},
    {"legendrep", IN_BALLS, .in_balls = b_legendre_p, .parameters = 2, OUTWARDS(1), UNRESERVED},
    {"legendreq", IN_BALLS, .in_balls = b_legendre_q, .parameters = 1, OUTWARDS(1), GAMMA_POLES(1), UNRESERVED},
    {"legendreq", IN_BALLS, .in_balls = b_legendre_q, .parameters = 2, OUTWARDS(1), GAMMA_POLES(1), UNRESERVED},
    {"ellipk",    IN_BALLS, .in_balls = b_elliptic_k, RIGHT_OF_ONE, UNRESERVED},
    {"ellipe",    IN_BALLS, .in_balls = b_elliptic_e, RIGHT_OF_ONE, UNRESERVED},
    {"ellipe",    OF_CONSTANTS, .in_balls = b_elliptic_e, .parameters = 1, COMPLEX, UNRESERVED},
    {"ellipf",    OF_CONSTANTS, .in_balls = b_elliptic_f, .parameters = 1, COMPLEX, UNRESERVED},
    {"ellippi",   OF_CONSTANTS, .in_balls = b_elliptic_pi, .parameters = 1, COMPLEX, UNRESERVED},
    {"ellippi",   OF_CONSTANTS, .in_balls = b_elliptic_pi, .parameters = 2, COMPLEX, UNRESERVED},
    {0}};

static const char *const foreign_names[][2] = {
    {"ln", "log"}, {"jv", "besselj"}, {"yv", "bessely"}, {"iv", "besseli"}, {"kv", "besselk"}, {"jn", "besselj"},
    {"yn", "bessely"}, {"kn", "besselk"}, {"hankelh1", "hankel1"}, {"hankelh2", "hankel2"}, {"wofz", "faddeeva"},
    {"spherical_jn", "sphbesselj"}, {"spherical_yn", "sphbessely"}, {"sphericalbesselj", "sphbesselj"},
    {"sphericalbessely", "sphbessely"}, {"sphericalhankelh1", "sphhankel1"}, {"sphericalhankelh2", "sphhankel2"},
    {"productlog", "lambertw"}, {"polygamma", "digamma"}, {"ei", "expi"}, {"expintegralei", "expi"},
    {"exp1", "expint"}, {"e1", "expint"}, {"expn", "expint"}, {"expintegrale", "expint"}, {"sinintegral", "sinint"},
    {"cosintegral", "cosint"}, {"hypergeometric0f1", "hyp0f1"}, {"hypergeometric1f1", "hyp1f1"},
    {"hypergeometric2f1", "hyp2f1"}, {"hypergeometricu", "hyperu"}, {"kummeru", "hyperu"}, {"legendre", "legendrep"},
    {"eval_legendre", "legendrep"}, {"legenp", "legendrep"}, {"legenq", "legendreq"}, {"elliptick", "ellipk"},
    {"elliptice", "ellipe"}, {"ellipeinc", "ellipe"}, {"ellipticf", "ellipf"}, {"ellipkinc", "ellipf"},
    {"ellipticpi", "ellippi"}};
/* clang-format on */

int builtin_named(const char *name, bool foreign)
{
    bool arc = foreign && !strncasecmp(name, "arc", 3);
    for (size_t i = 0; i < COUNT(foreign_names) && foreign; i++)
        name = strcasecmp(name, foreign_names[i][0]) ? name : foreign_names[i][1];
    for (int which = 0; builtins[which].name; which++) {
        const char *own = builtins[which].name;
        if (arc ? *own == 'a' && !strcasecmp(own + 1, name + 3) : !(foreign ? strcasecmp : strcmp)(own, name))
            return which;
    }
    return -1;
}
