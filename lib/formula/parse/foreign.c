#include "formula/parse/foreign.h"

#include "base/suggest.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

bool foreign_modules(struct parser *p)
{
    static const char *const modules[] = {"numpy.",   "np.",     "math.", "cmath.", "scipy.",  "sp.",
                                          "special.", "mpmath.", "mp.",   "sympy.", "linalg.", "emath."};
    for (size_t i = 0; i < COUNT(modules); i++)
        if (!strncmp(p->at, modules[i], strlen(modules[i])) &&
            isalpha((unsigned char)p->at[strlen(modules[i])])) {
            p->at += strlen(modules[i]);
            foreign_modules(p);
            return true;
        }
    return false;
}

void foreign_definition(struct parser *p)
{
    const char *start = p->at;
    char name[MAX_NAME] = "";
    int length = 0;
    if (parser_take(p, "lambda ") ? parser_take(p, "z") && parser_take(p, ":") : parser_take(p, "@(z)"))
        return;
    p->at = start;
    if (sscanf(start, " %31[a-zA-Z]%n", name, &length) == 1 && builtin_named(name, true) < 0 &&
        strcasecmp(name, "det") != 0) {
        p->at += length;
        if ((parser_take(p, "(z)") || parser_take(p, "[z_]")) &&
            (parser_take(p, ":=") || parser_take(p, "=")))
            return;
    }
    p->at = start;
}

bool foreign_refuse(struct parser *p, const char *start, const char *name)
{
    static const char *const not_analytic[] = {"abs", "real",  "imag", "re",  "im",   "conj", "conjugate",
                                               "arg", "angle", "max",  "min", "sign", "floor"};
    static const char *const instead[][2] = {
        {"besselh", "hankel1(m,z) or hankel2(m,z)"},
        {"airy", "airyai, airybi, airyaiprime or airybiprime"},
        {"arctan2", "atan(y/x)"},
        {"atan2", "atan(y/x)"},
        {"erfcx", "faddeeva(i*z)"},
        {"psi", "digamma(z)"},
        {"si", "sinint(z)"},
        {"ci", "cosint(z)"},
        {"lpmv", "legendrep(degree,order,x)"},
        {"hypergeom", "hyp0f1(b,z), hyp1f1(a,b,z) or hyp2f1(a,b,c,z)"},
        {"jvp", "(besselj(m-1,z)-besselj(m+1,z))/2"},
        {"yvp", "(bessely(m-1,z)-bessely(m+1,z))/2"},
        {"ivp", "(besseli(m-1,z)+besseli(m+1,z))/2"},
        {"kvp", "-(besselk(m-1,z)+besselk(m+1,z))/2"},
        {"h1vp", "(hankel1(m-1,z)-hankel1(m+1,z))/2"},
        {"h2vp", "(hankel2(m-1,z)-hankel2(m+1,z))/2"},
        {"whittakerm", "exp(-z/2)*z^(m+1/2)*hyp1f1(m-k+1/2,2*m+1,z)"},
        {"whittakerw", "exp(-z/2)*z^(m+1/2)*hyperu(m-k+1/2,2*m+1,z)"},
        {"laguerrel", "hyp1f1(-n,a+1,z)*gamma(n+a+1)/(gamma(n+1)*gamma(a+1))"},
        {"paraboliccylinderd", "2^(n/2)*exp(-z^2/4)*hyperu(-n/2,1/2,z^2/2), where Re z > 0"},
        {"sinc", "sin(z)/z or sin(pi*z)/(pi*z)"},
        {"log2", "log(z)/log(2)"}};
    for (size_t i = 0; i < COUNT(instead); i++)
        if (!strcasecmp(name, instead[i][0]))
            return parser_fail(p, start, "for '%s' write %s", name, instead[i][1]);
    struct suggestion nearest = {strlen(name) > 3 ? 3 : 0, ""};
    for (size_t i = 0; i < COUNT(not_analytic); i++)
        if (!strcasecmp(name, not_analytic[i]))
            return parser_fail(
                p, start,
                "'%s' is not analytic, so its roots cannot be counted; write the formula without it", name);
    for (const struct builtin *f = builtins; f->name; f++)
        if (*f->name != ' ')
            suggestion_consider(&nearest, f->name, name);
    return parser_fail(p, start,
                       "'%s' is not a function; winding-formulas(7) lists them, and a product needs '*'%s",
                       name, nearest.text);
}

const char *foreign_constant(const char *name)
{
    static const char *const hints[][2] = {{"e", "; for Euler's number write exp(1)"},
                                           {"E", "; for Euler's number write exp(1)"},
                                           {"Pi", "; the constant is pi"},
                                           {"I", "; the imaginary unit is i"},
                                           {"j", "; the imaginary unit is i or 1j"},
                                           {"x", "; the unknown is z, so give x=z if that is meant"},
                                           {"s", "; the unknown is z, so give s=z if that is meant"}};
    for (size_t i = 0; i < COUNT(hints); i++)
        if (!strcmp(name, hints[i][0]))
            return hints[i][1];
    return "";
}
