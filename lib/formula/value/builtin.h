/* The functions that a formula may call, with their poles and cuts. */
#pragma once

#include "special/ball/functions.h"

/* A cut, in the plane of the argument. */
struct ray {
    double complex from, along;
};

#define MOST_RAYS 2
#define MOST_PARAMETERS 3

enum builtin_kind {
    ELEMENTARY,  /* `at` is quick, and `far` for arguments at which that overflows */
    SPECIAL,     /* it has `far` only */
    OF_INVERSE,  /* it is `other` of 1/x */
    CYLINDRICAL, /* it takes an order first */
    SPHERICAL,   /* and this a whole one */
    LAMBERT,
    IN_BALLS,    /* only Arb has it */
    OF_CONSTANTS /* the same, and its cuts are not rays, so its operands must be free of the variable */
};

struct builtin {
    const char *name;
    enum builtin_kind kind;
    struct dual (*at)(double complex z);
    struct wide (*far)(double complex z); /* optional */
    const char
        *arb_name; /* Arb's function of one ball; across a cut it changes by its sign and a multiple of π */
    ball_function *in_balls; /* or else this, but for Bessel functions */
    int bessel_kind;
    int parameters;     /* operands before the argument; a name may have a row for each number of them */
    int pole_parameter; /* from 1: the one that `other` is a function of, in place of the argument */
    const char *other;  /* otherwise its poles are the roots of this function of the argument: "" for the
                           argument itself */
    struct ray ray[MOST_RAYS]; /* `along` is 0 after the last */
    const char
        *branches_at; /* a function whose roots are its branch points, if they are not just the rays' ends */
    bool cancels;     /* it is a sum of terms near 20, so its error is not small beside a small value */
    bool complex_valued; /* even where its operands are real and off its cut */
    bool newer;          /* a parameter may have its name */
};

extern const struct builtin builtins[]; /* ends with a NULL name */

/* By its own name, or with `foreign` by that of Python, MATLAB or Mathematica too. −1 if there is none. */
int builtin_named(const char *name, bool foreign);

/* On a cut along the real axis, the value is that from above, whatever sign a zero has picked up. */
static inline double complex above(double complex z)
{
    return z + CMPLX(0, 0);
}
