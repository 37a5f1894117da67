/* Essential singularities: where the argument of an exponential, or of a function like it, grows without
 * bound. */
#ifndef ESSENTIAL_H
#define ESSENTIAL_H

#include "formula/code.h"
#include "function/function.h"

#define ESSENTIAL "the formula has an essential singularity here: roots may be endless"

/* The `singularities` of function/function.h. */
int essential_singularities(const struct function *function, double complex lo, double complex hi,
                            struct singularity *out);

/* How far round a point the roots crowd too closely to be worth finding, from `least` to `most`; or 0. */
double crowded_reach(const struct code *code, double complex z, double least, double most);

#endif
