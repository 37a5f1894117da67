/* The built-in functions: a geometry, an unknown, and named parameters. */
#pragma once

#include "guide/mode/guide.h"
#include "operand/parameter.h"

enum default_region { NEEDS_REGION, GUIDED_MODES, FIRST_POLES };

struct relation {
    const char *name;
    const struct geometry *geometry;
    enum unknown unknown;
    enum default_region region;
    bool layered;                       /* unless the operands say otherwise */
    const struct parameter *parameters; /* ends with a NULL name */
};

extern const struct relation relations[]; /* ends with a NULL name */

const struct relation *relation_find(const char *name);
