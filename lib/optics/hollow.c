#include "optics/hollow.h"

#include <stdlib.h>

/* A conductor's |ε| over the filling's. Below it a hole in metal is a plasmonic fiber, with a fiber's names.
 */
#define CONDUCTOR_CONTRAST 50

#define LEAST_SKIN_DEPTHS 3 /* in a wall */
#define SAMPLES 8

static bool is_conductor(const struct fiber *fiber, int i, double lightest)
{
    double size = magnitude(fiber->layer[i].eps);
    return size >= CONDUCTOR_CONTRAST * lightest && creal(fiber->layer[i].eps) < 0.5 * size;
}

static double skin_depths(const struct fiber *fiber, int i)
{
    const struct layer *layer = &fiber->layer[i];
    if (i == 0 || i == fiber->layers)
        return INFINITY;
    return creal(fiber->k * csqrt(-layer->eps * layer->mu)) * (layer->radius - layer[-1].radius);
}

static bool is_wall(const struct fiber *fiber, int i, double lightest)
{
    return is_conductor(fiber, i, lightest) && skin_depths(fiber, i) >= LEAST_SKIN_DEPTHS;
}

/* The medium other than a wall that has the largest tangential H at an interface. */
static int home_of(const struct mode *mode, double lightest)
{
    const struct fiber *fiber = &mode->fiber;
    double largest = 0;
    int home = fiber->layers;
    for (int i = 0; i < fiber->layers; i++) {
        double complex f[FIELD_COMPONENTS];
        int side = i + is_wall(fiber, i, lightest);
        if (is_wall(fiber, side, lightest))
            continue;
        mode_field_in(mode, side, fiber->layer[i].radius, f);
        if (norm2(f[H_PHI]) + norm2(f[H_Z]) > largest) {
            largest = norm2(f[H_PHI]) + norm2(f[H_Z]);
            home = side;
        }
    }
    return home;
}

bool hollow_of(const struct mode *mode, struct hollow *hollow)
{
    const struct fiber *fiber = &mode->fiber;
    double lightest = INFINITY;
    bool walled = false;
    for (int i = 0; i <= fiber->layers; i++)
        lightest = smaller(magnitude(fiber->layer[i].eps), lightest);
    lightest = larger(lightest, 1);
    for (int i = 1; i <= fiber->layers; i++)
        walled |= is_wall(fiber, i, lightest);
    if (!walled)
        return false;
    int first = home_of(mode, lightest), wall = first;
    while (first > 0 && !is_wall(fiber, first - 1, lightest))
        first--;
    while (wall <= fiber->layers && !is_wall(fiber, wall, lightest))
        wall++;
    if (wall > fiber->layers || wall == first)
        return false;

    /* In a pipe wider than sqrt|ε| wavelengths over 2π the wall is a mirror like any other, and modes are
     * hybrid. */
    const struct layer *filling = &fiber->layer[wall - 1];
    double ka2 = norm2(fiber->k * filling->radius) * magnitude(filling->eps * filling->mu);
    double depths = smaller(skin_depths(fiber, wall), skin_depths(fiber, first ? first - 1 : 0));
    *hollow = (struct hollow){first, wall, exp(-2 * depths),
                              magnitude(filling[1].eps) >= ka2 * magnitude(filling->eps)};
    for (int i = first; i < wall; i++)
        hollow->separates &= fiber->layer[i].eps == filling->eps && fiber->layer[i].mu == filling->mu;
    return true;
}

void hollow_alone(const struct fiber *fiber, const struct hollow *hollow, struct fiber *alone)
{
    int from = hollow->first ? hollow->first - 1 : 0;
    fiber_copy(alone, fiber);
    alone->layers = hollow->wall - from;
    for (int i = 0; i <= alone->layers; i++)
        alone->layer[i] = fiber->layer[from + i];
    alone->layer[alone->layers].radius = INFINITY;
    alone->cut = -PI;
}

/* The samples cover one standing wave beside the wall, where a mode of high order has all its field. */
bool is_transverse_magnetic(const struct mode *mode, int wall)
{
    const struct layer *filling = &mode->fiber.layer[wall - 1];
    double depth = filling->radius - (wall > 1 ? filling[-1].radius : 0), excess = 0;
    depth = smaller(PI * cbrt(1.0 + abs(mode->fiber.m)) / magnitude(mode->layer[wall - 1].gamma), depth);
    for (int i = 0; i < SAMPLES; i++) {
        double complex f[FIELD_COMPONENTS];
        mode_field_in(mode, wall - 1, filling->radius - depth * (i + 0.5) / SAMPLES, f);
        excess += magnitude(filling->eps) * norm2(f[E_Z]) - magnitude(filling->mu) * norm2(f[H_Z]);
    }
    return excess > 0;
}
