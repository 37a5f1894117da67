#include "guide/layered/modes/hollow.h"

#include <stdlib.h>

/*
 * A wall's |ε| is at least this many times the filling's. Below that, a hole in a metal is taken as a
 * plasmonic fiber, and its modes have a fiber's names.
 */
#define CONDUCTOR_CONTRAST 50

#define LEAST_SKIN_DEPTHS 3 /* in a wall */
#define SAMPLES 8

static bool is_conductor(const struct stack *stack, int i, double lightest)
{
    const struct medium *m = &stack->layer[i].medium;
    return !m->grading && medium_size(m, false) >= CONDUCTOR_CONTRAST * lightest && medium_clarity(m) < 0.5;
}

static double skin_depths(const struct stack *stack, int i)
{
    const struct layer *layer = &stack->layer[i];
    if (i == 0 || i == stack->layers)
        return INFINITY;
    return creal(stack->k * csqrt(-stack_density(stack, i))) * (layer->radius - layer[-1].radius);
}

static bool is_wall(const struct stack *stack, int i, double lightest)
{
    return stack_is_conductor(stack, i) ||
           (is_conductor(stack, i, lightest) && skin_depths(stack, i) >= LEAST_SKIN_DEPTHS);
}

/* The medium other than a wall that has the largest tangential H at an interface. */
static int home_of(const struct layered_mode *mode, double lightest)
{
    const struct stack *stack = &mode->stack;
    double largest = 0;
    int home = stack->layers;
    for (int i = 0; i < stack->layers; i++) {
        double complex f[FIELD_COMPONENTS];
        int side = i + is_wall(stack, i, lightest);
        if (is_wall(stack, side, lightest))
            continue;
        mode_interface_field(mode, i, side > i, f);
        if (norm2(f[H_PHI]) + norm2(f[H_Z]) > largest) {
            largest = norm2(f[H_PHI]) + norm2(f[H_Z]);
            home = side;
        }
    }
    return home;
}

bool hollow_of(const struct layered_mode *mode, struct hollow *hollow)
{
    const struct stack *stack = &mode->stack;
    double lightest = INFINITY;
    bool walled = false;
    for (int i = 0; i <= stack->layers; i++)
        lightest = smaller(medium_size(&stack->layer[i].medium, false), lightest);
    lightest = larger(lightest, 1);
    for (int i = 1; i <= stack->layers; i++)
        walled |= is_wall(stack, i, lightest);
    if (!walled || !stack->geometry->hybrid)
        return false;
    int first = home_of(mode, lightest), wall = first;
    while (first > 0 && !is_wall(stack, first - 1, lightest))
        first--;
    while (wall <= stack->layers && !is_wall(stack, wall, lightest))
        wall++;
    if (wall > stack->layers || wall == first)
        return false;

    /*
     * In a pipe wider than sqrt|ε| wavelengths over 2π the wall is a mirror like any other, and modes are
     * hybrid.
     */
    const struct layer *filling = &stack->layer[wall - 1];
    double ka2 = norm2(stack->k * filling->radius) * magnitude(stack_density(stack, wall - 1));
    double depths = smaller(skin_depths(stack, wall), skin_depths(stack, first ? first - 1 : 0));
    *hollow =
        (struct hollow){first, wall, exp(-2 * depths),
                        stack_is_conductor(stack, wall) || medium_size(&filling[1].medium, false) >=
                                                               ka2 * medium_size(&filling->medium, false)};
    for (int i = first; i < wall; i++)
        hollow->separates &= media_are_equal(&stack->layer[i].medium, &filling->medium);
    return true;
}

void hollow_alone(const struct stack *stack, const struct hollow *hollow, struct stack *alone)
{
    int from = hollow->first ? hollow->first - 1 : 0;
    stack_copy(alone, stack);
    alone->layers = hollow->wall - from;
    for (int i = 0; i <= alone->layers; i++)
        alone->layer[i] = stack->layer[from + i];
    alone->layer[alone->layers].radius = INFINITY;
    alone->conductor[INNER] &= from == 0;
    alone->conductor[OUTER] &= hollow->wall == stack->layers;
    alone->cut = -PI;
}

/* The samples cover one standing wave beside the wall, where a mode of high order has all its field. */
bool is_transverse_magnetic(const struct layered_mode *mode, int wall)
{
    const struct layer *filling = &mode->stack.layer[wall - 1];
    double depth = filling->radius - (wall > 1 ? filling[-1].radius : 0), excess = 0;
    depth = smaller(PI * cbrt(1.0 + abs(mode->stack.m)) / magnitude(mode->gamma[wall - 1]), depth);
    for (int i = 0; i < SAMPLES; i++) {
        double complex f[FIELD_COMPONENTS];
        mode_field_in(mode, wall - 1, filling->radius - depth * (i + 0.5) / SAMPLES, f);
        excess += medium_size(&filling->medium, false) * norm2(f[E_Z]) -
                  medium_size(&filling->medium, true) * norm2(f[H_Z]);
    }
    return excess > 0;
}
