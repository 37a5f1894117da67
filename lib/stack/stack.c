#include "stack/stack.h"

#include <stdio.h>
#include <string.h>

/* Keeps the squares and products in the relations inside the range of a double. */
#define SMALLEST 1e-60
#define LARGEST 1e60
#define MAX_CONTRAST 1e8 /* |V| for a metal, which has few modes but needs Bessel functions of that size */

#define MAX_ARGUMENT 1e10 /* beyond this the phase of a Bessel function has under six digits */

void stack_copy(struct stack *to, const struct stack *from)
{
    memcpy(to, from, offsetof(struct stack, layer) + (size_t)(from->layers + 1) * sizeof *from->layer);
}

/* εμ at a corner of the rectangle that holds a medium's ε. */
static double complex corner(const struct layer *layer, int which)
{
    const struct grading *g = layer->grading;
    return layer->mu *
           (g ? CMPLX(creal(which & 1 ? g->high : g->low), cimag(which & 2 ? g->high : g->low)) : layer->eps);
}

double stack_densest(const struct stack *stack, int i)
{
    double densest = -INFINITY;
    for (int which = 0; which < (stack->layer[i].grading ? 4 : 1); which++)
        densest = larger(creal(corner(&stack->layer[i], which)), densest);
    return densest;
}

int stack_densest_layer(const struct stack *stack)
{
    int densest = 0;
    for (int i = 1; i < stack->layers; i++)
        densest = stack_densest(stack, i) >= stack_densest(stack, densest) ? i : densest;
    return densest;
}

double stack_contrast(const struct stack *stack, int i, double complex density)
{
    double contrast = 0;
    for (int which = 0; which < (stack->layer[i].grading ? 4 : 1); which++)
        contrast = larger(magnitude(corner(&stack->layer[i], which) - density), contrast);
    return contrast;
}

enum loss stack_loss(const struct stack *stack)
{
    bool lossy = false;
    for (const struct layer *layer = stack->layer; layer <= stack_background(stack); layer++) {
        if (cimag(layer->grading ? layer->grading->low : layer->eps) < 0 || cimag(layer->mu) < 0)
            return ACTIVE;
        lossy |= cimag(layer->grading ? layer->grading->high : layer->eps) > 0 || cimag(layer->mu) > 0;
    }
    return lossy ? PASSIVE : LOSSLESS;
}

double complex stack_branch(const struct stack *stack)
{
    double complex density = stack_density(stack, stack->layers);
    if (stack->unknown == BETA_SQUARED)
        return stack->k * stack->k * density;
    double complex b = stack->beta / csqrt(density + CMPLX(0, 0)); /* + 0 turns −0 into +0 */
    return creal(b) < 0 ? -b : b;
}

double complex stack_outgoing(const struct stack *stack)
{
    double complex t =
        clog(stack->beta * stack->beta - stack->k * stack->k * stack_density(stack, stack->layers));
    return (cimag(t) > PI / 2 ? t - 2 * PI * I : t) / 2;
}

static bool in_range(double complex z)
{
    return magnitude(z) >= SMALLEST && magnitude(z) <= LARGEST;
}

static bool check_material(const struct stack *stack, int i, struct complaint *complaint)
{
    const struct layer *layer = &stack->layer[i];
    /* A lone core may have ε = 0. The layered relation divides by it. */
    bool eps_fits = in_range(layer->eps) || (layer->eps == 0 && i == 0 && stack->layers == 1);
    if (eps_fits && in_range(layer->mu))
        return true;
    char suffix[16];
    if (i == stack->layers || stack->layers == 1)
        snprintf(suffix, sizeof suffix, "_%c", i ? 'b' : 'c');
    else
        snprintf(suffix, sizeof suffix, "%d", i + 1);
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
    const struct layer *outside = &stack->layer[stack->layers];
    if (stack->m < -MAX_ORDER || stack->m > MAX_ORDER)
        return complain(complaint, "m is past the limit of %d", MAX_ORDER);
    if (stack->unknown != WAVENUMBER && !in_range(stack->k))
        return complain(complaint, "k must be between %g and %g", SMALLEST, LARGEST);
    for (int i = 0; i <= stack->layers; i++)
        if (!check_material(stack, i, complaint))
            return false;
    for (int i = 0; i < stack->layers; i++) {
        const struct layer *layer = &stack->layer[i];
        if (!(layer->radius >= SMALLEST && layer->radius <= LARGEST))
            return complain(complaint, "a radius must be between %g and %g", SMALLEST, LARGEST);
        if (i > 0 && layer->radius <= layer[-1].radius)
            return complain(complaint, "a%d must be larger than a%d: radii are listed outwards", i + 1, i);
        double V2 =
            norm2(stack->k * layer->radius) * stack_contrast(stack, i, stack_density(stack, stack->layers));
        if (!(sqrt(V2) + magnitude(stack->beta) * layer->radius <= MAX_CONTRAST))
            return complain(complaint, "|V| or beta times the radius is past the limit of %g", MAX_CONTRAST);
    }
    return stack->unknown != BETA_SQUARED ||
           largest_v(stack, larger(creal(outside->eps * outside->mu), 0)) <= MAX_V ||
           complain(complaint, "V = %.6g is past the limit of %g; are k and the radius in one unit?",
                    largest_v(stack, creal(outside->eps * outside->mu)), MAX_V);
}

bool stack_check_guided(const struct stack *stack, struct complaint *complaint)
{
    const struct layer *outside = &stack->layer[stack->layers];
    double V = largest_v(stack, creal(outside->eps * outside->mu));
    return stack->unknown != BETA_SQUARED || V <= MAX_V ||
           complain(complaint,
                    "V = %.6g is past the limit of %g: in this metal, too many evanescent modes count as "
                    "guided; give modes=N, or give a region",
                    V, MAX_V);
}

double stack_farthest(const struct stack *stack)
{
    double wavenumber = MAX_ARGUMENT / stack_radius(stack);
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
