#include "guide/layered/stack/limits.h"

#include "guide/layered/stack/bend.h"
#include "guide/layered/stack/sheet_bounds.h"

#include <stdio.h>

/* Keeps the squares and products in the relations inside the range of a double. */
#define SMALLEST 1e-60
#define LARGEST 1e60
#define MAX_CONTRAST 1e8 /* |V| for a metal, which has few modes but needs Bessel functions of that size */

#define MAX_ARGUMENT 1e10 /* beyond this the phase of a Bessel function has under six digits */

#define WEAKEST_SHEET 1e-12

#define THINNEST 1e-12 /* film, as a share of the stack below it */

static bool in_range(double size)
{
    return size >= SMALLEST && size <= LARGEST;
}

/* What ends the names of medium i's operands: _c, _s, _b or its number. */
static const char *suffix_of(const struct stack *stack, int i, char suffix[16])
{
    bool slab = stack->geometry->has_substrate;
    if (i == stack->layers || (slab ? i == 0 : stack->layers == 1))
        snprintf(suffix, 16, "_%c", i ? 'b' : slab ? 's' : 'c');
    else
        snprintf(suffix, 16, "%d", i + !slab);
    return suffix;
}

static bool check_material(const struct stack *stack, int i, struct complaint *complaint)
{
    const struct medium *m = &stack->layer[i].medium;
    double eps = medium_size(m, false), sheet = magnitude(stack->layer[i].sheet);
    char suffix[16];
    /* A lone core may have ε = 0. The layered relation divides by it. */
    bool eps_fits = (in_range(eps) && in_range(magnitude(medium_axial(m)))) ||
                    (eps == 0 && i == 0 && stack_is_rod(stack));
    if (!eps_fits || !in_range(medium_size(m, true)))
        return complain(complaint, "%s%s must not be zero, and its size must be between %g and %g",
                        eps_fits ? "mu" : "eps", suffix_of(stack, i, suffix), SMALLEST, LARGEST);
    if (sheet != 0 && !(sheet >= WEAKEST_SHEET && sheet <= 1 / WEAKEST_SHEET))
        return complain(complaint,
                        "sigma%s times the impedance of vacuum must be 0, or between %g and %g in size",
                        suffix_of(stack, i, suffix), WEAKEST_SHEET, 1 / WEAKEST_SHEET);
    bool half_space = i == stack->layers || (i == 0 && stack->geometry->has_substrate);
    return !half_space || stack_is_conductor(stack, i) || !medium_is_hyperbolic(m) ||
           complain(complaint,
                    "eps%s is hyperbolic, which a film may be but not a substrate or a cover; give it as a "
                    "thick film",
                    suffix_of(stack, i, suffix));
}

static bool check_bend(const struct stack *stack, struct complaint *complaint)
{
    if (!(stack->bend > stack_radius(stack)))
        return complain(
            complaint,
            "bend is the radius of the top face, so it must be larger than the films' thickness, %.10g",
            stack_radius(stack));
    for (int i = 0; i <= stack->layers; i++)
        if (!(magnitude(stack->k) * stack->bend * sqrt(stack_contrast(stack, i, 0)) <= MAX_BEND_ORDER))
            return complain(complaint, "k times an index times the bend's radius is past the limit of %g",
                            MAX_BEND_ORDER);
    return true;
}

/* The largest V of any layer, against a background with this Re εμ. */
static double largest_v(const struct stack *stack, double background)
{
    double V2 = 0;
    for (int i = 0; i < stack->layers; i++)
        V2 = larger(norm2(stack->k * stack->layer[i].radius) * (stack_densest(stack, i) - background) *
                        larger(medium_anisotropy(&stack->layer[i].medium).most, 1),
                    V2);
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
    if (stack->bend > 0 && !check_bend(stack, complaint))
        return false;
    return stack->unknown != BETA_SQUARED ||
           largest_v(stack, larger(creal(stack_outer_density(stack)), 0)) <= MAX_V ||
           complain(complaint, "V = %.6g is past the limit of %g; are k and the radius in one unit?",
                    largest_v(stack, creal(stack_outer_density(stack))), MAX_V);
}

bool stack_check_guided(const struct stack *stack, struct complaint *complaint)
{
    for (int i = 0; i < stack->layers && stack->unknown == BETA_SQUARED; i++)
        if (!(sheet_decay_rate(stack, i) * stack_length(stack) <= MAX_CONTRAST))
            return complain(complaint,
                            "a sheet is so weak that its plasmon's beta times the guide's size is past the "
                            "limit of %g; give a region",
                            MAX_CONTRAST);
    double V = largest_v(stack, creal(stack_outer_density(stack)));
    return stack->unknown != BETA_SQUARED || V <= MAX_V ||
           complain(complaint,
                    "V = %.6g is past the limit of %g: in this metal, too many evanescent modes count as "
                    "guided; give modes=N, or give a region",
                    V, MAX_V);
}

double stack_farthest(const struct stack *stack)
{
    double wavenumber = stack->bend > 0 ? MAX_BEND_ORDER / stack->bend : MAX_ARGUMENT / stack_length(stack);
    return stack->unknown == WAVENUMBER
               ? wavenumber
               : wavenumber * wavenumber / (stack->unknown == BETA_SQUARED ? 1 : norm2(stack->k));
}

bool stack_check_reach(const struct stack *stack, double reach, struct complaint *complaint)
{
    return reach <= stack_farthest(stack) ||
           complain(complaint,
                    "the region reaches so far that the Bessel functions' arguments pass the limit of %g",
                    stack->bend > 0 ? MAX_BEND_ORDER : MAX_ARGUMENT);
}
