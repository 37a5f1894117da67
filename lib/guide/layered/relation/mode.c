#include "guide/layered/relation/mode.h"

#include "guide/layered/relation/best_engine.h"

#include <stdlib.h>
#include <string.h>

void mode_fields_in(const struct mode *mode, int i, size_t n, const double *r,
                    double complex (*field)[FIELD_COMPONENTS])
{
    if (stack_is_conductor(&mode->stack, i))
        memset(field, 0, n * sizeof *field);
    else
        best_engine()->sample(mode, i, n, r, field);
}

void mode_field_in(const struct mode *mode, int i, double r, double complex *field)
{
    mode_fields_in(mode, i, 1, &r, (double complex(*)[FIELD_COMPONENTS])field);
}

void mode_field(const struct mode *mode, double r, double complex *field)
{
    const struct stack *stack = &mode->stack;
    int i = 0;
    r = stack->turned ? stack_radius(stack) - r : r;
    while (i < stack->layers &&
           (r > stack->layer[i].radius || (r == stack->layer[i].radius && stack->turned)))
        i++;
    mode_field_in(mode, i, r, field);
    for (int c = 0; c < FIELD_COMPONENTS && stack->turned; c++) /* the mirror image */
        field[c] *= c == E_R || c == H_PHI || c == H_Z ? -1 : 1;
}

/* εE_r and μH_r are continuous. */
void mode_interface_field(const struct mode *mode, int i, bool outside, double complex *field)
{
    const struct layer *layer = &mode->stack.layer[i];
    for (int c = 0; c < FIELD_COMPONENTS; c++)
        field[c] = mode->scale * mode->interface[i][c];
    if (outside) {
        field[E_R] *=
            quotient(layer->grading ? grading_at(layer->grading, layer->radius) : layer->eps, layer[1].eps);
        field[H_R] *= quotient(layer->mu, layer[1].mu);
    }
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
    for (struct layer *layer = stack->layer;
         layer <= stack->layer + stack->layers && stack->unknown == WAVENUMBER; layer++) {
        layer->eps = layer->law[0] ? layer->law[0]->at(layer->law[0], z).v : layer->eps;
        layer->mu = layer->law[1] ? layer->law[1]->at(layer->law[1], z).v : layer->mu;
    }
}

bool mode_open(struct mode *mode, const struct stack *stack, const struct function *function,
               const struct root *root)
{
    stack_copy(&mode->stack, stack);
    fill_in_root(&mode->stack, root->z);
    mode->chart = root_chart(function, root);
    mode->x = root_coordinate(function, &mode->chart, root);
    return best_engine()->solve(mode);
}

bool mode_normalise(struct mode *mode)
{
    double peak = 0;
    double complex phase = 1;
    for (int i = 0; i < mode->stack.layers; i++) {
        const double complex *f = mode->interface[i];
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
