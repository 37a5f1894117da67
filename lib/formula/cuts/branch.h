/* Code as a function for the solver: principal, or continued across its cuts within a cell. */
#pragma once

#include "formula/value/evaluate.h"
#include "roots/contour/fence.h"
#include "roots/moments/search.h"

struct branch {
    struct function function;
    struct function_type type; /* its own copy, so that a caller can add to it */
    struct code code;
    struct program *program;
    struct program **argument; /* less the cut's end, for each of its nodes that is continued across a cut */
    struct fence fence;
};

static inline const struct code *code_of(const struct function *function)
{
    return &((const struct branch *)function)->code;
}

static inline struct program *program_of(const struct function *function)
{
    return ((const struct branch *)function)->program;
}

/* How far rounding may have moved a simple root at z. */
double branch_rounding(const struct function *function, double complex z);

/* Whether every step has its principal value at z. */
bool branch_is_principal(const struct function *function, double complex z);

/* Takes over the code, whose steps may be NULL. The fence is optional. NULL if memory runs out. */
struct function *branch_function(struct code code, const struct fence *fence,
                                 singularity_finder *singularities);
