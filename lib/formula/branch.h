/* Code as a function for the solver: principal, or continued across its cuts within a cell. */
#ifndef BRANCH_H
#define BRANCH_H

#include "contour/fence.h"
#include "formula/code.h"
#include "moments/search.h"

struct branch {
    struct function function;
    struct function_type type; /* its own copy, so that a caller can add to it */
    struct code code;
    struct fence fence;
};

static inline const struct code *code_of(const struct function *function)
{
    return &((const struct branch *)function)->code;
}

/* The `singularities` of function/function.h. */
typedef int singularity_finder(const struct function *self, double complex lo, double complex hi,
                               struct singularity *out);

/* Takes over the code, whose steps may be NULL. The fence is optional. NULL if memory runs out. */
struct function *branch_function(struct code code, const struct fence *fence,
                                 singularity_finder *singularities);

#endif
