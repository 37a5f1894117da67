#include "formula/formula.h"

#include "formula/cuts/branch.h"
#include "formula/cuts/branch_point.h"
#include "formula/cuts/crossings.h"
#include "formula/cuts/cuts.h"
#include "formula/cuts/essential.h"
#include "formula/cuts/last_digits.h"

#include <stdlib.h>

#define ON_CUT 1e-6 /* of |z|: within this of a cut, an estimate may be on the wrong side of it */
#define MOST_FLIPS 4

/* Each bit of the index puts one cut that passes close by on its other side. */
static struct function *local(const struct function *function, const struct root *root, int index)
{
    struct code code = code_extended(*code_of(function), "", 0);
    int flips = 0;
    double room = INFINITY;
    for (size_t i = 0; i < code.length && code.step; i++) {
        struct instruction *step = &code.step[i], *first = code.step;
        if (!step_has_cut(step))
            continue;
        while (!share_cuts(first, step))
            first++;
        step->across = first->across;
        if (first == step &&
            crossing_near(step, root->z, &step->across, &room) <=
                ON_CUT * magnitude(root->z) + 100 * root->error &&
            flips < MOST_FLIPS)
            step->across.side *= index >> flips++ & 1 ? -1 : 1;
    }
    if (index >> flips != 0) {
        free(code.step);
        return NULL;
    }
    struct function *continued = branch_function(code, NULL, essential_singularities);
    if (continued && isfinite(room))
        continued->room = room;
    return continued;
}

/* Whether an estimate is one of the roots beside a branch point. */
static bool vouches(const struct function *function, struct root *root)
{
    double reach = CLEARANCE * magnitude(root->z) + 1e3 * root->error;
    struct branching branching =
        reach > 0 ? branching_at(program_of(function), root->z, reach) : (struct branching){0};
    if (!branching.branches || !(magnitude(branching.at - root->z) < 2 * reach))
        return false;
    const double complex centres[] = {root->z, branching.at};
    for (size_t i = magnitude(branching.at - root->z) > 1e-3 * reach; i < COUNT(centres); i++) {
        struct beside found = roots_beside(program_of(function), centres[i], reach);
        const struct root *nearest = found.root;
        for (int k = 1; k < found.count; k++)
            nearest = magnitude(found.root[k].z - root->z) < magnitude(nearest->z - root->z) ? &found.root[k]
                                                                                             : nearest;
        if (found.count && !found.doubt && magnitude(nearest->z - root->z) < 2 * reach) {
            struct root better = nearest->error <= root->error ? root_at(function, nearest->z) : *root;
            better.order = nearest->order;
            better.error = larger(root->error, nearest->error + magnitude(nearest->z - better.z));
            *root = better;
            return true;
        }
    }
    return false;
}

struct function *code_function(struct code code)
{
    struct function *function = branch_function(code, NULL, essential_singularities);
    if (!function)
        return NULL;
    struct function_type *type = &((struct branch *)function)->type;
    type->refine = root_last_digits;
    if (code_has_cut(code_of(function))) {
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
    bool may_have_parts = vocabulary.collect && vocabulary.values->count > 0;
    if (!may_have_parts && code_is_constant(code)) {
        complain(complaint, "the expression does not depend on z, which is the name of the unknown");
        free(code.step);
        return NULL;
    }
    struct function *function = code_function(code);
    if (!function)
        complain_of_memory(complaint);
    return function;
}
