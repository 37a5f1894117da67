#include "formula/foreign.h"

#include "text/suggest.h"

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
    static const char *const instead[][2] = {{"besselh", "hankel1(m,z) or hankel2(m,z)"},
                                             {"airy", "airyai, airybi, airyaiprime or airybiprime"},
                                             {"arctan2", "atan(y/x)"},
                                             {"atan2", "atan(y/x)"},
                                             {"erfcx", "faddeeva(i*z)"},
                                             {"erfi", "-i*erf(i*z)"},
                                             {"sinc", "sin(z)/z or sin(pi*z)/(pi*z)"},
                                             {"log2", "log(z)/log(2)"}};
    for (size_t i = 0; i < COUNT(instead); i++)
        if (!strcasecmp(name, instead[i][0]))
            return complain(p->complaint, "for '%s' write %s", name, instead[i][1]) ||
                   parser_point_at(p, start);
    struct suggestion nearest = {strlen(name) > 3 ? 3 : 0, ""};
    for (size_t i = 0; i < COUNT(not_analytic); i++)
        if (!strcasecmp(name, not_analytic[i]))
            return complain(
                       p->complaint,
                       "'%s' is not analytic, so its roots cannot be counted; write the formula without it",
                       name) ||
                   parser_point_at(p, start);
    for (const struct builtin *f = builtins; f->name; f++)
        if (*f->name != ' ')
            suggestion_consider(&nearest, f->name, name);
    complain(p->complaint,
             "'%s' is not a function; winding-functions(7) lists them, and a product needs '*'%s", name,
             nearest.text);
    return parser_point_at(p, start);
}
