/* The functions that a formula may call, with their poles and cuts. */
#ifndef BUILTIN_H
#define BUILTIN_H

#include "special/wide.h"

/* A cut, in the plane of the argument. */
struct ray {
    double complex from, along;
};

#define MOST_RAYS 2

enum builtin_kind {
    ELEMENTARY,  /* `at` is quick, and `far` for arguments at which that overflows */
    SPECIAL,     /* it has `far` only */
    OF_INVERSE,  /* it is `other` of 1/x */
    CYLINDRICAL, /* it takes a real order first */
    SPHERICAL,   /* and this a whole one */
    LAMBERT
};

struct builtin {
    const char *name;
    enum builtin_kind kind;
    struct dual (*at)(double complex z);
    struct wide (*far)(double complex z); /* optional */
    int bessel_kind;
    const char *other; /* otherwise its poles are the roots of this function of the argument: "" for the
                          argument itself */
    struct ray ray[MOST_RAYS]; /* `along` is 0 after the last */
    const char
        *branches_at; /* a function whose roots are its branch points, if they are not just the rays' ends */
    bool cancels;     /* it is a sum of terms near 20, so its error is not small beside a small value */
    bool newer;       /* a parameter may have its name */
};

extern const struct builtin builtins[]; /* ends with a NULL name */

/* By its own name, or with `foreign` by that of Python, MATLAB or Mathematica too. −1 if there is none. */
int builtin_named(const char *name, bool foreign);

/* On a cut along the real axis, the value is that from above, whatever sign a zero has picked up. */
static inline double complex above(double complex z)
{
    return z + CMPLX(0, 0);
}

#endif
