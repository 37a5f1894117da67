/* A built-in function with named parameters. To add one, write its file and list it in relation.c. */
#ifndef RELATION_H
#define RELATION_H

#include "function/function.h"

#define MAX_NAME 32     /* bytes in a parameter's name, with the NUL */
#define MAX_VALUES 1100 /* five for each layer, and the rest */

struct value {
    char name[MAX_NAME];
    double complex number;
};

struct values {
    size_t count;
    struct value item[MAX_VALUES];
};

const struct value *values_find(const struct values *values, const char *name);
double complex values_get(const struct values *values, const char *name); /* NaN if absent */
bool values_set(struct values *values, const char *name, double complex number);

enum quantity { ANY_COMPLEX, POSITIVE, NOT_NEGATIVE, LENGTH, ORDER, TALLY, CUT_ANGLE, ANY_ANGLE };

/* A name that ends in '#' stands for that name with each layer's number. */
struct parameter {
    const char *name;
    enum quantity quantity;
    double fallback; /* REQUIRED if there is none */
};

#define REQUIRED NAN
#define OPTIONAL INFINITY /* may be left out, and then has no value */

enum default_region { NEEDS_REGION, GUIDED_MODES, FIRST_POLES };

struct relation {
    const char *name;
    const struct parameter *parameters; /* ends with a NULL name */
    enum default_region region;
    /* On failure returns NULL; the complaint is left alone if memory ran out. */
    struct function *(*open)(const struct values *values, struct complaint *complaint);
};

extern const struct relation fiber_beta, fiber_eps, fiber_k, layered_beta;
extern const struct relation *const relations[]; /* ends with NULL */

const struct relation *relation_find(const char *name);

#endif
