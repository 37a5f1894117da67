#include "guide/layered/relation/resonant_media.h"

/* Radians that a pole adds across its layer, where the roots round it are given up. */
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

/* At a zero of an anisotropic medium's ε, it is the term β²ε_z/ε of the decay rate that has a pole. */
static double reach_of(const struct stack *stack, int i, const struct law *law, bool zero,
                       double complex pole, double widest)
{
    double thickness = i == stack->layers || (i == 0 && stack->geometry->has_substrate)
                           ? stack_length(stack)
                           : stack->layer[i].radius - (i ? stack->layer[i - 1].radius : 0);
    const struct medium *m = &stack->layer[i].medium;
    double reach = widest, other = medium_size(m, law != m->law[MAGNETIC]);
    while (reach > LEAST_REACH * larger(magnitude(pole), widest)) {
        double complex k = pole + reach / 2, added = law->at(law, k).v - law->at(law, pole + widest).v;
        if (zero)
            added = power(stack->beta / k, 2) * medium_axial(m) / law->at(law, k).v;
        if (magnitude(k) * thickness * sqrt(magnitude(added) * other) > CROWDED_PHASE)
            break;
        reach /= 2;
    }
    return reach;
}

/* Adds a singularity, or widens the one that is there already. Returns the new count, or −1 if it is too
 * many. */
static int add_singularity(struct singularity fresh, struct singularity *out, int count)
{
    struct singularity *same = out;
    while (same < out + count && magnitude(same->z - fresh.z) > 1e-9 * magnitude(fresh.z))
        same++;
    if (same == out + MOST_SINGULARITIES)
        return -1;
    fresh.reach = same < out + count ? larger(same->reach, fresh.reach) : fresh.reach;
    count += same == out + count;
    *same = fresh;
    return count;
}

/* Adds the poles of one property of layer i, or its zeros. */
static int add_points(const struct stack *stack, int i, enum property property, bool zeros, struct box box,
                      struct singularity *out, int count)
{
    const struct law *law = layer_law(&stack->layer[i], property);
    double complex points[MOST_SINGULARITIES];
    double size = magnitude(box.hi - box.lo);
    /* No roots gather round a sheet's pole. It is gone round only if it lies by the cut, left of every root.
     */
    box.hi = property == SHEET ? CMPLX(smaller(creal(box.hi), LEAST_REACH * size), cimag(box.hi)) : box.hi;
    int found = law && count >= 0 && !box_is_empty(box)
                    ? law->poles(law, zeros, box.lo, box.hi, points, MOST_SINGULARITIES)
                    : 0;
    for (int p = 0; p < found && count >= 0; p++) {
        /* A metal's pole at k = 0 leaves k²ε finite, and with β = 0 it is the branch point. */
        if (stack_branch(stack) == 0 && magnitude(points[p]) < 1e-12 * size)
            continue;
        struct singularity fresh = {points[p], LEAST_REACH * size, NULL};
        if (property != SHEET)
            fresh = (struct singularity){
                points[p], reach_of(stack, i, law, zeros, points[p], size / 128),
                zeros ? "a medium turns hyperbolic here and endless roots gather round it"
                      : "a medium has a pole here that endless roots gather round"};
        count = add_singularity(fresh, out, count);
    }
    return found < 0 ? -1 : count;
}

int media_singularities(const struct stack *stack, double complex lo, double complex hi,
                        struct singularity *out)
{
    int count = 0;
    for (int i = 0; i <= stack->layers; i++) {
        for (enum property property = ELECTRIC; property < PROPERTIES; property++)
            count = add_points(stack, i, property, false, (struct box){lo, hi}, out, count);
        if (medium_is_anisotropic(&stack->layer[i].medium) && stack->beta != 0)
            count = add_points(stack, i, ELECTRIC, true, (struct box){lo, hi}, out, count);
    }
    return count;
}

bool has_dispersive_sheet(const struct stack *stack)
{
    for (int i = 0; i < stack->layers; i++)
        if (stack->layer[i].sheet_law)
            return true;
    return false;
}

struct function *sheets_divisor(const struct stack *stack, int index)
{
    for (const struct layer *layer = stack->layer; layer < stack_background(stack); layer++) {
        struct function *divisor;
        for (int own = 0; layer->sheet_law && (divisor = layer->sheet_law->divisor(layer->sheet_law, own));
             own++) {
            if (index-- == 0)
                return divisor;
            function_free(divisor);
        }
    }
    return NULL;
}
