#include "relation/mode.h"

#include "relation/best_engine.h"

#include <stdlib.h>

void mode_fields_in(const struct mode *mode, int i, size_t n, const double *r,
                    double complex (*field)[FIELD_COMPONENTS])
{
    best_engine()->sample(mode, i, n, r, field);
}

void mode_field_in(const struct mode *mode, int i, double r, double complex *field)
{
    mode_fields_in(mode, i, 1, &r, (double complex(*)[FIELD_COMPONENTS])field);
}

void mode_field(const struct mode *mode, double r, double complex *field)
{
    int i = 0;
    while (i < mode->stack.layers && r > mode->stack.layer[i].radius)
        i++;
    mode_field_in(mode, i, r, field);
}

static void fill_in_root(struct stack *stack, double complex z)
{
    if (stack->unknown == BETA_SQUARED)
        stack->beta = csqrt(z + CMPLX(0, 0));
    else if (stack->unknown == WAVENUMBER)
        stack->k = z;
    else if (stack->unknown == PERMITTIVITY)
        stack->layer[stack->target].eps = z;
    else
        stack->layer[stack->target].mu = z;
}

bool mode_open(struct mode *mode, const struct stack *stack, const struct function *function,
               const struct root *root)
{
    stack_copy(&mode->stack, stack);
    fill_in_root(&mode->stack, root->z);
    mode->chart = root_chart(function, root);
    mode->x = root_coordinate(function, &mode->chart, root);
    if (!best_engine()->solve(mode))
        return false;
    double peak = 0;
    double complex phase = 1, f[FIELD_COMPONENTS];
    for (int i = 0; i < mode->stack.layers; i++) {
        mode_field_in(mode, i, mode->stack.layer[i].radius, f);
        if (intensity(f) > peak) {
            peak = intensity(f);
            phase = magnitude(f[E_Z]) > 1e-6 * magnitude(f[H_Z]) ? f[E_Z] : -I * f[H_Z];
        }
    }
    mode->scale = direction(-carg(phase)) / sqrt(peak);
    return is_finite(mode->scale) && mode->scale != 0;
}

void mode_free(struct mode *mode)
{
    free(mode->station);
}
