/* A function's parameters, and the operands that give them. */
#ifndef PARAMETER_H
#define PARAMETER_H

#include "base/values.h"
#include <math.h>

enum quantity { ANY_COMPLEX, POSITIVE, NOT_NEGATIVE, LENGTH, ORDER, TALLY, CUT_ANGLE, ANY_ANGLE };

/* A name that ends in '#' stands for that name with each layer's number. */
struct parameter {
    const char *name;
    enum quantity quantity;
    double fallback; /* REQUIRED if there is none */
};

#define REQUIRED NAN
#define OPTIONAL INFINITY /* may be left out, and then has no value */

/* Those from WAVELENGTH to APERTURE stand for a parameter, and are worked out in this order. */
enum role { NO_ROLE, PARAMETER, REGION, UNIT, WAVELENGTH, DIAMETER, INDEX, MATERIAL, APERTURE };

struct operand {
    enum role role;
    enum quantity quantity;
    int layer; /* the number in its name, or 0 */
    char name[MAX_NAME], target[MAX_NAME];
};

#endif
