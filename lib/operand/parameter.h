/* A function's parameters, and the operands that give them. */
#pragma once

#include "base/values.h"
#include <math.h>
#include <string.h>

/* A MEDIUM is a permittivity, which may also be the word pec. */
enum quantity {
    ANY_COMPLEX,
    MEDIUM,
    POLARISATION,
    POSITIVE,
    NOT_NEGATIVE,
    LENGTH,
    ORDER,
    TALLY,
    CUT_ANGLE,
    ANY_ANGLE
};

/* A name that ends in '#' stands for that name with each layer's number. */
struct parameter {
    const char *name;
    enum quantity quantity;
    double fallback; /* REQUIRED if there is none */
};

#define REQUIRED NAN
#define OPTIONAL INFINITY /* may be left out, and then has no value */

/* Those from WAVELENGTH on stand for a parameter, and are worked out in this order. */
enum role {
    NO_ROLE,
    PARAMETER,
    REGION,
    UNIT,
    WAVELENGTH,
    DIAMETER,
    INDEX,
    MATERIAL,
    PROFILE,
    APERTURE,
    V_NUMBER
};

struct operand {
    enum role role;
    enum quantity quantity;
    double fallback; /* a parameter's */
    int layer;       /* the number in its name, or 0 */
    int medium;      /* in the stack as it is typed, or BACKGROUND */
    bool physical;   /* its formula may hold lengths with units */
    char name[MAX_NAME], target[MAX_NAME];
};

#define PERFECT_CONDUCTOR INFINITY
#define LEAKY_CUT (-270)
#define BACKGROUND (-1)

/* Whether its value is a word or a file's name. */
static inline bool is_text(const struct operand *o)
{
    return o->role == MATERIAL || o->role == PROFILE || o->role == UNIT;
}

/* The parameter that it gives: eps_c for n_c, and for eps_c itself. */
static inline const char *parameter_of(const struct operand *o)
{
    return o->role >= WAVELENGTH ? o->target : o->name;
}

/* Whether a fiber's parameter is one that only a lone core has. */
static inline bool is_of_core(const char *name)
{
    return !strcmp(name, "a") || !strcmp(name, "eps_c") || !strcmp(name, "mu_c");
}

/* Whether a built-in function's operand gives a permittivity. */
static inline bool is_permittivity(const struct operand *o)
{
    return o->role != PROFILE && o->role != UNIT && !strncmp(parameter_of(o), "eps", 3);
}
