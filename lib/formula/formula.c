#include "formula/formula.h"

#include "formula/branch.h"
#include "formula/branch_point.h"
#include "formula/crossings.h"
#include "formula/cuts.h"
#include "formula/essential.h"

#include <stdlib.h>

#define ON_CUT 1e-6 /* of |z|: within this of a cut, an estimate may be on the wrong side of it */
#define MOST_FLIPS 4

/* Each bit of the index puts one cut that passes close by on its other side. */
static struct function *local(const struct function *function, const struct root *root, int index)
{
    struct code code = code_extended(*code_of(function), "", 0);
    int flips = 0;
    for (size_t i = 0; i < code.length && code.step; i++) {
        struct instruction *step = &code.step[i], *first = code.step;
        if (!step_has_cut(step))
            continue;
        while (!share_cuts(first, step))
            first++;
        step->across = first->across;
        if (first == step &&
            crossing_near(step, root->z, &step->across) <= ON_CUT * magnitude(root->z) + 100 * root->error &&
            flips < MOST_FLIPS)
            step->across.side *= index >> flips++ & 1 ? -1 : 1;
    }
    if (index >> flips == 0)
        return branch_function(code, NULL, essential_singularities);
    free(code.step);
    return NULL;
}

/* The branch point is one of Newton's steps away, in the argument or in its reciprocal. */
static bool vouches(const struct function *function, struct root *root)
{
    const struct code *code = code_of(function);
    double reach = CLEARANCE * magnitude(root->z) + 1e3 * root->error;
    for (const struct instruction *step = code->step; step < code->step + code->length && reach > 0; step++)
        for (int i = 0; i < 2 * MOST_RAYS && step_has_cut(step) && instruction_rays(step)[i / 2].along != 0;
             i++) {
            struct code argument = code_operand(step, 0);
            double complex beside = root->z + reach * CMPLX(0.6, 0.8);
            struct dual g = dual_plus(-instruction_rays(step)[i / 2].from,
                                      narrow(code_at(&argument, (struct dual){beside, 1})));
            double complex branch = beside + (i % 2 ? 1 : -1) * quotient(g.v, g.d);
            struct root found;
            if (magnitude(branch - root->z) < 2 * reach &&
                (root_beside(code, root->z, reach, &found) == ONE_ROOT ||
                 root_beside(code, branch, reach, &found) == ONE_ROOT) &&
                magnitude(found.z - root->z) < 2 * reach) {
                root->order = found.order;
                root->error = larger(root->error, found.error);
                return true;
            }
        }
    return false;
}

struct function *code_function(struct code code)
{
    struct function *function = branch_function(code, NULL, essential_singularities);
    if (function && code_has_cut(code_of(function))) {
        struct function_type *type = &((struct branch *)function)->type;
        type->search = cuts_search;
        type->local = local;
        type->vouches = vouches;
    }
    return function;
}

struct function *expression_function(const char *text, struct vocabulary vocabulary,
                                     struct complaint *complaint)
{
    struct code code;
    if (!code_parse(&code, text, vocabulary, complaint))
        return NULL;
    bool varies = vocabulary.collect && vocabulary.values->count > 0; /* any name may be a part */
    for (size_t i = 0; i < code.length; i++)
        varies |= code.step[i].operation == PUSH_Z;
    if (!varies) {
        complain(complaint, "the expression does not depend on z, which is the name of the unknown");
        free(code.step);
        return NULL;
    }
    struct function *function = code_function(code);
    if (!function)
        complain_of_memory(complaint);
    return function;
}
