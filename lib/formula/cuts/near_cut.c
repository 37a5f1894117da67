#include "formula/cuts/near_cut.h"

#include "formula/cuts/branch.h"
#include "formula/cuts/branch_point.h"
#include "formula/cuts/crossings.h"
#include "formula/cuts/essential.h"

#include <stdlib.h>

#define ROUGH 1e-11  /* a root in a hole whose relative error is larger than this is polished too */
#define ON_CUT 1e-6  /* of |z|: within this of a cut, an estimate may be on the wrong side of it */
#define MOST_FLIPS 4 /* cuts near one root that are tried from both sides */

#define ERRORS 1000 /* times an estimate's error: how far round it a branch point is sought */

/* Each bit of the index puts one cut that passes close by on its other side. */
struct function *continued_near(const struct function *function, const struct root *root, int index,
                                double *room)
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
            crossing_near(step, root->z, &step->across, room) <=
                ON_CUT * magnitude(root->z) + 100 * root->error &&
            flips < MOST_FLIPS)
            step->across.side *= index >> flips++ & 1 ? -1 : 1;
    }
    if (index >> flips != 0) {
        free(code.step);
        return NULL;
    }
    return branch_function(code, NULL, essential_singularities);
}

/* Whether an estimate is a root beside a branch point. If so, it gets that root's order and error. */
static bool is_root_at_branch_point(const struct function *function, struct root *root)
{
    double reach = HOLE_CLEARANCE * magnitude(root->z) + ERRORS * root->error;
    struct branching branching =
        reach > 0 ? branching_at(program_of(function), root->z, reach) : (struct branching){0};
    if (!branching.branches || !(magnitude(branching.at - root->z) < 2 * reach))
        return false;
    const double complex centres[] = {root->z, branching.at};
    for (size_t i = magnitude(branching.at - root->z) > reach / ERRORS; i < COUNT(centres); i++) {
        struct hole_roots found = roots_in_hole(program_of(function), centres[i], reach);
        const struct root *nearest = found.root;
        for (int k = 1; k < found.count; k++)
            if (magnitude(found.root[k].z - root->z) < magnitude(nearest->z - root->z))
                nearest = &found.root[k];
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

/* A root may lie on a cut, so it is polished in each continuation of the formula, and the nearest is kept. */
static void polish_in_each_continuation(const struct polishing *p, size_t i)
{
    const struct function *whole = p->search->function;
    const struct root unpolished = p->roots[i], *given = &p->given[i];
    struct root best = unpolished, *root = &p->roots[i];
    struct function *local;
    double room = INFINITY;
    for (int index = 0; (local = continued_near(whole, given, index, &room)); index++) {
        local->domain.cut = whole->domain.cut;
        polish_root(p, i, local, room > 0 ? room : INFINITY);
        if (!isnan(root->error) && !local->domain.is_spurious(local, root) &&
            (isnan(best.error) || magnitude(root->z - given->z) < magnitude(best.z - given->z)))
            best = *root;
        *root = unpolished;
        function_free(local);
    }
    *root = best;
}

void polish_near_cuts(const struct polishing *p, size_t i)
{
    struct root beside = p->given[i], *root = &p->roots[i];
    bool at_branch = is_root_at_branch_point(p->search->function, &beside);
    if (!at_branch || beside.error > ROUGH * magnitude(beside.z))
        polish_in_each_continuation(p, i);
    if (at_branch && !(root->error < beside.error && magnitude(root->z - beside.z) <= beside.error))
        *root = beside;
}
