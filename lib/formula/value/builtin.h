/* The functions that a formula may call, with their poles and cuts. */
#pragma once

#include "special/ball/functions.h"

/* A cut in the plane of the argument: it starts at `from`, and runs in the unit direction `along`. */
struct ray {
    double complex from, along;
};

#define MOST_RAYS 2
#define MOST_PARAMETERS 3

enum builtin_kind {
    ELEMENTARY,  /* has `at`, and perhaps `far` for arguments at which `at` would overflow */
    SPECIAL,     /* has `far` only */
    OF_INVERSE,  /* is the function `other` of 1/x, as acot(x) = atan(1/x) */
    CYLINDRICAL, /* a Bessel function, whose first operand is its order */
    SPHERICAL,   /* a spherical Bessel function, whose order is a whole number */
    LAMBERT,
    IN_BALLS,    /* only Arb has it */
    OF_CONSTANTS /* only Arb has it, and its cuts are not rays, so its operands must be constants */
};

struct builtin {
    const char *name;
    enum builtin_kind kind;
    struct dual (*at)(double complex z);  /* the value and the derivative, in plain doubles */
    struct wide (*far)(double complex z); /* the same as a wide number; may be NULL */
    /*
     * The name of Arb's function of one ball. Across a cut, such a function may change only by its sign and a
     * multiple of π.
     */
    const char *arb_name;
    ball_function *in_balls; /* used where there is no arb_name; Bessel functions have neither */
    enum bessel_kind bessel_kind;
    int parameters;     /* operands before the argument; a name may have a row for each number of them */
    int pole_parameter; /* if not 0, `other` is applied to this parameter, from 1, and not the argument */
    /*
     * The function's poles are the roots of the builtin of this name, as tan's are those of "cos". "" means a
     * pole where the argument is 0, and NULL no poles. For OF_INVERSE, see above.
     */
    const char *other;
    struct ray ray[MOST_RAYS]; /* `along` is 0 after the last */
    /* The name of a builtin whose roots are this one's branch points, if not just the rays' ends. */
    const char *branches_at;
    bool cancels; /* it is a sum of terms near 20, so its error stays that large when its value is small */
    bool complex_valued; /* even where its operands are real and off its cut */
    bool unreserved;     /* a user's parameter may have the same name */
};

extern const struct builtin builtins[]; /* ends with a NULL name */

/*
 * The index in builtins[] of the function of this name, or −1. With `foreign`, case is ignored, and the names
 * of Python, MATLAB and Mathematica are accepted too.
 */
int builtin_named(const char *name, bool foreign);

/*
 * Turns an imaginary part of −0 into +0, so that on a cut along the real axis a function takes its value from
 * above.
 */
static inline double complex from_above(double complex z)
{
    return z + CMPLX(0, 0);
}
