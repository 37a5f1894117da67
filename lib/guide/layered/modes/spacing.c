/*
 * In a sphere or a cylinder, the next resonance is that of the next angular order which has the same family
 * and number of rings. In a slab it is the next in frequency. It is found by a search of its own, with the
 * count.
 */
#include "guide/layered/modes/spacing.h"

#include "base/unit.h"
#include "guide/layered/modes/core_mode.h"
#include "guide/layered/modes/polarisation.h"
#include "guide/layered/relation/stack_function.h"
#include "roots/solve.h"

#include <stdlib.h>

/* k/l falls with l, so the next order is within k/l. This many times that allows for the materials'
 * dispersion. */
#define REACH 1.6
#define WIDENINGS 4     /* of a slab's box, each by a factor of two */
#define SAME_PLACE 1e-6 /* of the box's width */

/* The resonances of one structure in a box that starts at a known one. */
struct neighbours {
    struct layered_mode mode;
    struct stack stack;
    struct function *function;
    struct search search;
};

/* False if some of the box is unresolved. */
static bool search_above(struct neighbours *n, double complex k, double width)
{
    double height = width + 2 * fabs(cimag(k));
    struct box box = {CMPLX(creal(k) - width / 16, cimag(k) - height),
                      CMPLX(creal(k) + width, larger(cimag(k), 0) + width / 8)};
    search_free(&n->search);
    n->search = (struct search){.function = n->function};
    search_all(&n->search, &(struct shape){SHAPE_BOX, box});
    return !n->search.gap_count && !n->search.out_of_memory;
}

static double next_in_slab(struct neighbours *n, const struct stack *own)
{
    double path = 0, next = INFINITY;
    for (int i = 1; i < own->layers; i++)
        path += own->layer[i].thickness * sqrt(larger(stack_densest(own, i), 0));
    for (int i = 0; i < WIDENINGS && isinf(next) && path > 0; i++) {
        double width = ldexp(REACH * PI / path, i);
        if (!search_above(n, own->k, width))
            break;
        for (const struct root *r = n->search.roots; r != n->search.roots + n->search.root_count; r++)
            next = creal(r->z - own->k) > SAME_PLACE * width ? smaller(creal(r->z), next) : next;
    }
    return next;
}

static double next_order(struct neighbours *n, const struct layered_mode *own, enum mode_family family)
{
    int rank = core_mode_rank(own, family), found = 0;
    double next = INFINITY;
    if (!search_above(n, own->stack.k, REACH * creal(own->stack.k) / larger(abs(own->stack.m), 1)))
        return INFINITY;
    for (const struct root *r = n->search.roots; r != n->search.roots + n->search.root_count; r++)
        if (r->order == 1 && layered_open(&n->mode, &n->stack, n->function, r) &&
            (n->stack.polarisation || mode_family(&n->mode) == family) &&
            core_mode_rank(&n->mode, family) == rank) {
            next = creal(r->z);
            found++;
        }
    return found == 1 ? next : INFINITY;
}

void set_free_spectral_range(const struct layered_mode *mode, const struct stack *stack, struct quantities *q)
{
    struct neighbours *n = calloc(1, sizeof *n);
    double next = INFINITY;
    if (n) {
        stack_copy(&n->stack, stack);
        n->stack.m = n->stack.geometry->flat ? 0 : abs(n->stack.m) + 1;
        n->function = n->stack.m <= MAX_ORDER ? stack_function(&n->stack) : NULL;
        if (n->function)
            next =
                n->stack.geometry->flat ? next_in_slab(n, &mode->stack) : next_order(n, mode, q->name.family);
        search_free(&n->search);
        function_free(n->function);
        layered_free(&n->mode);
        free(n);
    }
    if (isinf(next))
        quantities_warn(
            q, "fsr_ghz is empty where no one resonance can be told to be the next of the same kind");
    else
        q->free_spectral_range = 1e3 * LIGHT_SPEED_UM_THZ * (next - creal(mode->stack.k)) / (2 * PI);
}
