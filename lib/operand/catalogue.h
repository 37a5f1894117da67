/* The built-in functions: a geometry, an unknown, and named parameters. */
#pragma once

#include "guide/mode/guide.h"
#include "operand/parameter.h"

/* What is searched if the operands give no region. FIRST_POLES is a rectangle round the first few poles. */
enum default_region { NEEDS_REGION, GUIDED_MODES, FIRST_POLES };

/* A built-in function, such as fiber-beta: the dispersion relation of one geometry, in one unknown. */
struct relation {
    const char *name;
    const struct geometry *geometry;
    enum unknown unknown;
    enum default_region region;
    bool layered;                       /* it takes a1, eps1, ... unless the operands give a lone core */
    const struct parameter *parameters; /* ends with a NULL name */
};

extern const struct relation relations[]; /* ends with a NULL name */

const struct relation *relation_find(const char *name);
