#include "guide/layered/stack/bend.h"

#include "roots/domain/domains.h"

#define SERIES_ROUNDINGS 4 /* the films' series work with ε and β² themselves, and gather roundings */
#define MOST_STEPS 10000

/* J_ν is not even in ν = βR, so the relation is cut along negative β². */
void bend_describe(const struct stack *stack, struct function *function)
{
    function->domain.type = &plain_domain;
    function->domain.cut = (struct cut){true, 0, -PI};
    function->domain.log_scale = -2 * log(stack_length(stack));
    double lightest = INFINITY;
    for (int i = 0; i <= stack->layers; i++) {
        lightest = smaller(stack_contrast(stack, i, 0), lightest);
        if (i > 0 && i < stack->layers)
            function->span =
                larger(SERIES_ROUNDINGS * norm2(stack->k) * stack_densest(stack, i), function->span);
    }
    function->span = larger(SERIES_ROUNDINGS * norm2(stack->k) * lightest, function->span);
}

/* The square of the decay rate at the height x, in the substrate or the cover. */
static double complex decay2_at(const struct stack *stack, enum side side, double x)
{
    const struct medium *m = &stack->layer[side == INNER ? 0 : stack->layers].medium;
    return (power(stack->beta / stack_stretch(stack, x), 2) - stack->k * stack->k * medium_density(m)) *
           (medium_axial(m) / medium_normal(m, false));
}

/* The height of the turning point in a half-space; infinite in a metal. */
static double turning_point(const struct stack *stack, enum side side)
{
    double light = creal(stack->k * stack->k * stack_density(stack, side == INNER ? 0 : stack->layers));
    return light > 0 ? stack_radius(stack) + stack->bend * (creal(stack->beta) / sqrt(light) - 1) : INFINITY;
}

/* The roots beside the zeros of the Hankel function have a barrier too, but they are damped more than it is
 * high. */
bool bend_confines(const struct stack *stack)
{
    return stack->conductor[OUTER] || isinf(turning_point(stack, OUTER)) ||
           fabs(cimag(stack->beta * stack->beta)) < creal(decay2_at(stack, OUTER, stack_radius(stack)));
}

double bend_airy_rate(const struct stack *stack)
{
    return cbrt(2 * norm2(stack->beta) / stack->bend);
}

bool bend_creeps(const struct stack *stack)
{
    return fabs(cimag(stack->beta * stack->beta)) >= pow(bend_airy_rate(stack), 2);
}

double bend_field_end(const struct stack *stack, enum side side, double nepers)
{
    double face = side == INNER ? 0 : stack_radius(stack), turning = turning_point(stack, side);
    if (stack->conductor[side] || (side == OUTER && !(turning > face)))
        return face;
    double x = side == INNER ? smaller(turning, face) : face;
    for (int steps = 0; steps < MOST_STEPS && nepers > 0 && (side == INNER || x < turning); steps++) {
        double complex rate = csqrt(decay2_at(stack, side, x));
        double step =
            smaller(1 / (magnitude(rate) + bend_airy_rate(stack)), stack->bend * stack_stretch(stack, x) / 4);
        nepers -= creal(rate) * step;
        x += side == INNER ? -step : step;
    }
    return side == INNER ? x : smaller(x, turning);
}
