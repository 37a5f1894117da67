/* The built-in functions: a geometry, an unknown, and named parameters. */
#ifndef CATALOGUE_H
#define CATALOGUE_H

#include "operand/parameter.h"
#include "stack/stack.h"

enum default_region { NEEDS_REGION, GUIDED_MODES, FIRST_POLES };

struct relation {
    const char *name;
    enum geometry_name geometry;
    enum unknown unknown;
    const struct parameter *parameters; /* ends with a NULL name */
    enum default_region region;
    bool layered; /* unless the operands say otherwise */
};

extern const struct relation relations[]; /* ends with a NULL name */

const struct relation *relation_find(const char *name);

/* The stack that these values of its parameters describe, checked. */
bool relation_read(const struct relation *relation, const struct values *values, struct stack *stack,
                   struct complaint *complaint);

#endif
