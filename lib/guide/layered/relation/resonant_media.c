#include "guide/layered/relation/resonant_media.h"

/*
 * Radians that a pole adds across its layer, where the roots round it are given up
 * .
 */
#define CROWDED_PHASE 100.0
#define LEAST_REACH 1e-7 /* of |k| */

bool medium_vanishes_at(const struct stack *stack, const struct root *root)
{
    for (int i = 0; i < stack->layers && !stack_is_rod(stack); i++)
        for (int magnetic = 0; magnetic < 2; magnetic++) {
            const struct law *law = stack->layer[i].medium.law[magnetic];
            struct dual value = law ? law->at(law, root->z) : (struct dual){root->z, 1};
            if (stack_varies(stack, i, magnetic) &&
                magnitude(value.v) <=
                    (16 * root->error + 1e-14 * magnitude(root->z)) * magnitude(value.d) + 1e-14)
                return true;
        }
    return false;
}

static double reach_of(const struct stack *stack, int i, const struct law *law, double complex pole,
                       double widest)
{
    double thickness = i == stack->layers || (i == 0 && stack->geometry->has_substrate)
                           ? stack_length(stack)
                           : stack->layer[i].radius - (i ? stack->layer[i - 1].radius : 0);
    double reach = widest, other = medium_size(&stack->layer[i].medium, law == stack->layer[i].medium.law[0]);
    while (reach > LEAST_REACH * larger(magnitude(pole), widest)) {
        double complex k = pole + reach / 2, added = law->at(law, k).v - law->at(law, pole + widest).v;
        if (magnitude(k) * thickness * sqrt(magnitude(added) * other) > CROWDED_PHASE)
            break;
        reach /= 2;
    }
    return reach;
}

int media_singularities(const struct stack *stack, double complex lo, double complex hi,
                        struct singularity *out)
{
    int count = 0;
    for (int i = 0; i < 2 * (stack->layers + 1); i++) {
        const struct law *law = stack->layer[i / 2].medium.law[i % 2];
        double complex poles[MOST_SINGULARITIES];
        int found = law ? law->poles(law, lo, hi, poles, MOST_SINGULARITIES) : 0;
        if (found < 0)
            return -1;
        for (int p = 0; p < found; p++) {
            /* A metal's pole at k = 0 leaves k²ε finite, and with β = 0 it is the branch point. */
            if (stack_branch(stack) == 0 && magnitude(poles[p]) < 1e-12 * magnitude(hi - lo))
                continue;
            struct singularity fresh = {poles[p],
                                        reach_of(stack, i / 2, law, poles[p], magnitude(hi - lo) / 128),
                                        "a medium has a pole here that endless roots gather round"},
                               *same = out;
            while (same < out + count && magnitude(same->z - fresh.z) > 1e-9 * magnitude(fresh.z))
                same++;
            if (same == out + MOST_SINGULARITIES)
                return -1;
            fresh.reach = same < out + count ? larger(same->reach, fresh.reach) : fresh.reach;
            count += same == out + count;
            *same = fresh;
        }
    }
    return count;
}
