/* The built-in functions: a geometry, an unknown, and named parameters. */
#ifndef CATALOGUE_H
#define CATALOGUE_H

#include "guide/layered/stack/stack.h"
#include "operand/parameter.h"

enum default_region { NEEDS_REGION, GUIDED_MODES, FIRST_POLES };

struct relation {
    const char *name;
    enum geometry_name geometry;
    enum unknown unknown;
    enum default_region region;
    bool layered;                       /* unless the operands say otherwise */
    const struct parameter *parameters; /* ends with a NULL name */
};

extern const struct relation relations[]; /* ends with a NULL name */

const struct relation *relation_find(const char *name);

/* The name of its order, or "" if it has none. */
static inline const char *relation_order(const struct relation *relation)
{
    return relation->geometry == CYLINDER ? "m" : relation->geometry == SPHERE ? "l" : "";
}

#endif
