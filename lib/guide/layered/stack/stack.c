#include "guide/layered/stack/stack.h"

#include <string.h>

void stack_copy(struct stack *to, const struct stack *from)
{
    memcpy(to, from, offsetof(struct stack, layer) + (size_t)(from->layers + 1) * sizeof *from->layer);
}

int stack_densest_layer(const struct stack *stack)
{
    int densest = stack->layers > 1 && (stack->geometry->has_substrate || stack->conductor[INNER]);
    for (int i = 1; i < stack->layers; i++)
        densest = stack_densest(stack, i) >= stack_densest(stack, densest) ? i : densest;
    return densest;
}

double stack_fastest_rate(const struct stack *stack, int i, double from, double to, double complex beta2)
{
    double contrast = 0;
    for (int end = 0; end < 2; end++) {
        double complex index2 = beta2 / power(stack->k * stack_stretch(stack, end ? to : from), 2);
        contrast = larger(stack_contrast(stack, i, index2), contrast);
    }
    return magnitude(stack->k) * sqrt(contrast * larger(medium_anisotropy(&stack->layer[i].medium).most, 1));
}

bool stack_has_sheet(const struct stack *stack)
{
    for (int i = 0; i < stack->layers; i++)
        if (stack_sheet_acts(stack, i))
            return true;
    return false;
}

int stack_hyperbolic_layer(const struct stack *stack)
{
    for (int i = stack->conductor[INNER]; i < stack->layers; i++)
        if (medium_is_hyperbolic(&stack->layer[i].medium))
            return i;
    return -1;
}

enum loss stack_loss(const struct stack *stack)
{
    enum loss loss = LOSSLESS;
    for (const struct layer *layer = stack->layer; layer <= stack_background(stack); layer++) {
        enum loss of_medium = medium_loss(&layer->medium), of_sheet = creal(layer->sheet) < 0   ? ACTIVE
                                                                      : creal(layer->sheet) > 0 ? PASSIVE
                                                                                                : LOSSLESS;
        loss = of_medium > loss ? of_medium : loss;
        loss = of_sheet > loss ? of_sheet : loss;
    }
    return loss;
}

double complex stack_branch_of(const struct stack *stack, int i)
{
    double complex density = stack_density(stack, i);
    if (stack_is_conductor(stack, i))
        return 0;
    if (stack->unknown == BETA_SQUARED)
        return stack->k * stack->k * density;
    double complex b = stack->beta / csqrt(density + CMPLX(0, 0)); /* + 0 turns −0 into +0 */
    return creal(b) < 0 ? -b : b;
}

double complex stack_outgoing(const struct stack *stack, int i)
{
    double complex t = clog(stack->beta * stack->beta - stack->k * stack->k * stack_density(stack, i));
    return (cimag(t) > PI / 2 ? t - 2 * PI * I : t) / 2;
}

bool stack_varies(const struct stack *stack, int i, bool magnetic)
{
    return stack->layer[i].medium.law[magnetic] ||
           (i == stack->target && stack->unknown == (magnetic ? PERMEABILITY : PERMITTIVITY));
}

bool stack_divides_by(const struct stack *stack, int i, bool magnetic)
{
    return stack_varies(stack, i, magnetic) && stack->polarisation != (magnetic ? ONLY_TM : ONLY_TE) &&
           (stack->m != 0 || stack->beta != 0);
}
