#include "guide/layered/stack/limits.h"

#include <stdio.h>

/* Keeps the squares and products in the relations inside the range of a double. */
#define SMALLEST 1e-60
#define LARGEST 1e60
#define MAX_CONTRAST 1e8 /* |V| for a metal, which has few modes but needs Bessel functions of that size */

#define MAX_ARGUMENT 1e10 /* beyond this the phase of a Bessel function has under six digits */

#define THINNEST 1e-12 /* film, as a share of the stack below it */

static bool in_range(double size)
{
    return size >= SMALLEST && size <= LARGEST;
}

static bool check_material(const struct stack *stack, int i, struct complaint *complaint)
{
    double eps = medium_size(&stack->layer[i].medium, false);
    /* A lone core may have ε = 0. The layered relation divides by it. */
    bool eps_fits = in_range(eps) || (eps == 0 && i == 0 && stack_is_rod(stack));
    if (eps_fits && in_range(medium_size(&stack->layer[i].medium, true)))
        return true;
    char suffix[16];
    bool slab = stack->geometry->has_substrate;
    if (i == stack->layers || (slab ? i == 0 : stack->layers == 1))
        snprintf(suffix, sizeof suffix, "_%c", i ? 'b' : slab ? 's' : 'c');
    else
        snprintf(suffix, sizeof suffix, "%d", i + !slab);
    return complain(complaint, "%s%s must not be zero, and its size must be between %g and %g",
                    eps_fits ? "mu" : "eps", suffix, SMALLEST, LARGEST);
}

/* The largest V of any layer, against a background with this Re εμ. */
static double largest_v(const struct stack *stack, double background)
{
    double V2 = 0;
    for (int i = 0; i < stack->layers; i++)
        V2 = larger(norm2(stack->k * stack->layer[i].radius) * (stack_densest(stack, i) - background), V2);
    return sqrt(V2);
}

bool stack_check(const struct stack *stack, struct complaint *complaint)
{
    if (stack->m < -MAX_ORDER || stack->m > MAX_ORDER)
        return complain(complaint, "m is past the limit of %d", MAX_ORDER);
    if (stack->unknown != WAVENUMBER && !in_range(magnitude(stack->k)))
        return complain(complaint, "k must be between %g and %g", SMALLEST, LARGEST);
    for (int i = 0; i <= stack->layers; i++)
        if (!check_material(stack, i, complaint))
            return false;
    if (stack->geometry->least_order > 0 && stack->m < stack->geometry->least_order)
        return complain(complaint, "%s must be at least %d", stack->geometry->order_name,
                        stack->geometry->least_order);
    for (int i = stack->geometry->has_substrate; i < stack->layers; i++) {
        const struct layer *layer = &stack->layer[i];
        if (stack->geometry->has_substrate &&
            !(layer->thickness >= larger(SMALLEST, THINNEST * layer->radius) && layer->radius <= LARGEST))
            return complain(complaint, "d%d must be between %g and %g, and at least %g of the stack", i,
                            SMALLEST, LARGEST, THINNEST);
        if (!(layer->radius >= SMALLEST && layer->radius <= LARGEST))
            return complain(complaint, "a radius must be between %g and %g", SMALLEST, LARGEST);
        if (i > 0 && layer->radius <= layer[-1].radius)
            return complain(complaint, "a%d must be larger than a%d: radii are listed outwards", i + 1, i);
        double V2 = norm2(stack->k * layer->radius) * stack_contrast(stack, i, stack_outer_density(stack));
        if (!(sqrt(V2) + magnitude(stack->beta) * layer->radius <= MAX_CONTRAST))
            return complain(complaint, "|V| or beta times the radius is past the limit of %g", MAX_CONTRAST);
    }
    return stack->unknown != BETA_SQUARED ||
           largest_v(stack, larger(creal(stack_outer_density(stack)), 0)) <= MAX_V ||
           complain(complaint, "V = %.6g is past the limit of %g; are k and the radius in one unit?",
                    largest_v(stack, creal(stack_outer_density(stack))), MAX_V);
}

bool stack_check_guided(const struct stack *stack, struct complaint *complaint)
{
    double V = largest_v(stack, creal(stack_outer_density(stack)));
    return stack->unknown != BETA_SQUARED || V <= MAX_V ||
           complain(complaint,
                    "V = %.6g is past the limit of %g: in this metal, too many evanescent modes count as "
                    "guided; give modes=N, or give a region",
                    V, MAX_V);
}

double stack_farthest(const struct stack *stack)
{
    double wavenumber = MAX_ARGUMENT / stack_length(stack);
    return stack->unknown == WAVENUMBER
               ? wavenumber
               : wavenumber * wavenumber / (stack->unknown == BETA_SQUARED ? 1 : norm2(stack->k));
}

bool stack_check_reach(const struct stack *stack, double reach, struct complaint *complaint)
{
    return reach <= stack_farthest(stack) ||
           complain(complaint,
                    "the region reaches so far that the Bessel functions' arguments pass the limit of %g",
                    MAX_ARGUMENT);
}
