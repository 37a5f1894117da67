/* A function's parameters, and the operands that give them. */
#pragma once

#include "base/unit.h"
#include "base/values.h"

#include <math.h>
#include <string.h>

/*
 * The kind of value that an operand takes. A MEDIUM is a permittivity, which may also be the word pec. An
 * ORDER is m or l. A TALLY is a whole number from 1, such as a number of modes. A SWITCH is 0 or 1. A MEASURE
 * is any number, which may have a unit of length. A CONDUCTANCE is complex, and an ENERGY_LEVEL real.
 */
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
    ANY_ANGLE,
    SWITCH,
    MEASURE,
    FILE_NAME,
    FREQUENCY,
    CONDUCTANCE,
    ENERGY_LEVEL,
    DURATION,
    TEMPERATURE
};

/* A name that ends in '#' stands for one parameter for each layer: "eps#" is eps1, eps2 and so on. */
struct parameter {
    const char *name;
    enum quantity quantity;
    double fallback; /* the default value, or REQUIRED or OPTIONAL */
};

#define REQUIRED NAN
#define OPTIONAL INFINITY /* may be left out, and then has no value */

/*
 * What an operand does. NO_ROLE marks a name that is no operand, CONSTANT one of the user's that a guide's
 * formulas use, and REGION one that chooses which roots to find. The roles from WAVELENGTH on are aliases
 * (see alias.h), which are worked out in this order.
 */
enum role {
    NO_ROLE,
    PARAMETER,
    CONSTANT,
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

/* What the NAME of a NAME=VALUE means to one function. */
struct operand {
    enum role role;
    enum quantity quantity;
    double fallback; /* a parameter's default */
    int layer;       /* the number in its name, or 0 */
    int medium;      /* the index of its medium, before a slab is turned over; or BACKGROUND */
    bool physical;   /* its formula may hold lengths with units */
    char component;  /* of a permittivity: x, y or z, or 0 for the plain value */
    /*
     * `target` is the parameter that an alias gives. For a constant it is the name with $ in front, under
     * which its value is kept apart from any parameter's.
     */
    char name[MAX_NAME], target[MAX_NAME];
};

#define PERFECT_CONDUCTOR INFINITY /* the value of pec */
#define LEAKY_CUT (-270)           /* degrees */
#define BACKGROUND (-1)

/* Whether the operand's value is a word or a file's name, and not a number. */
static inline bool is_text(const struct operand *o)
{
    return o->role == MATERIAL || o->role == PROFILE || o->role == UNIT || o->quantity == FILE_NAME;
}

/* The dimension of the units that it takes; DIMENSIONS if it takes none. */
static inline enum dimension unit_dimension(const struct operand *o)
{
    if (o->quantity == LENGTH || o->quantity == MEASURE)
        return OF_LENGTH;
    return o->quantity >= FREQUENCY ? OF_FREQUENCY + (o->quantity - FREQUENCY) : DIMENSIONS;
}

/* The name under which a case keeps the operand's value. */
static inline const char *key_of(const struct operand *o)
{
    return o->role == CONSTANT ? o->target : o->name;
}

/* The parameter that an operand gives: eps_c for n_c, and for eps_c itself. */
static inline const char *parameter_of(const struct operand *o)
{
    return o->role >= WAVELENGTH ? o->target : key_of(o);
}

/* Whether a parameter describes a lone core. A guide that is given by layers has a1, eps1 and mu1 instead. */
static inline bool is_of_core(const char *name)
{
    return same_name(name, "a") || (name[0] == 'e' && !strncmp(name, "eps_c", 5)) ||
           same_name(name, "mu_c") || same_name(name, "sigma_c");
}

/* Whether a built-in function's operand gives a permittivity. */
static inline bool is_permittivity(const struct operand *o)
{
    return o->role != PROFILE && o->role != UNIT && !strncmp(parameter_of(o), "eps", 3);
}

static inline bool is_permeability(const struct operand *o)
{
    return o->role == PARAMETER && !strncmp(o->name, "mu", 2);
}

static inline bool is_sheet(const struct operand *o)
{
    return o->quantity == CONDUCTANCE;
}
