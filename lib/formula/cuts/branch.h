/*
 * One branch of a formula, as a function for the solver: either the principal branch, or one that is
 * continued across its cuts so as to be analytic within a cell.
 */
#pragma once

#include "formula/value/evaluate.h"
#include "roots/contour/fence.h"
#include "roots/moments/search.h"

struct branch {
    struct function function;
    struct function_type type; /* the branch's own copy, so that a caller can add hooks to it */
    struct code code;
    struct program *program;
    /*
     * For each node that is continued across a cut, a program for its argument minus the cut's end; else
     * NULL.
     */
    struct program **argument;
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

/*
 * The function for some code, which it then owns. The fence may be NULL. Returns NULL if memory runs out, or
 * if code.step is NULL because it had already.
 */
struct function *branch_function(struct code code, const struct fence *fence,
                                 singularity_finder *singularities);
