#include "guide/layered/relation/layered_fields.h"

#include "guide/layered/relation/best_engine.h"

#include <stdlib.h>
#include <string.h>

#define PLAINLY_DECAYS 2.9 /* |arg γ²|, below which Re γ > |Im γ|/10 */

void mode_fields_in(const struct layered_mode *mode, int i, size_t n, const double *r,
                    double complex (*field)[FIELD_COMPONENTS])
{
    if (stack_is_conductor(&mode->stack, i))
        memset(field, 0, n * sizeof *field);
    else
        best_engine()->sample(mode, i, n, r, field);
}

void mode_field_in(const struct layered_mode *mode, int i, double r, double complex *field)
{
    mode_fields_in(mode, i, 1, &r, (double complex(*)[FIELD_COMPONENTS])field);
}

void layered_field(const struct layered_mode *mode, double r, double complex *field)
{
    const struct stack *stack = &mode->stack;
    int i = 0;
    double typed = r;
    r = stack->turned ? stack_radius(stack) - r : r;
    while (i < stack->layers &&
           (r > stack->layer[i].radius || (r == stack->layer[i].radius && stack->turned)))
        i++;
    mode_field_in(mode, i, r, field);
    const struct grading *grading = stack->layer[i].medium.grading;
    if (grading && grading->fine) /* εE_r is smooth, so E_r follows each row of the profile */
        field[E_R] *=
            quotient(grading_at(grading, nextafter(r, 0)), grading_at(grading->fine, nextafter(typed, 0)));
    for (int c = 0; c < FIELD_COMPONENTS && stack->turned; c++) /* the mirror image */
        field[c] *= c == E_R || c == H_PHI || c == H_Z ? -1 : 1;
}

/* εE_r and μH_r are continuous, but for the current and the charge of a sheet. */
void mode_interface_field(const struct layered_mode *mode, int i, bool outside, double complex *field)
{
    const struct layer *layer = &mode->stack.layer[i];
    for (int c = 0; c < FIELD_COMPONENTS; c++)
        field[c] = mode->scale * mode->interface[i][c];
    if (outside) {
        struct medium in = medium_at(&layer->medium, layer->radius);
        double complex charge =
            layer->sheet == 0
                ? 0
                : layer->sheet / mode->stack.k *
                      (mode->stack.beta * field[E_Z] +
                       (mode->stack.geometry->flat ? 0 : mode->stack.m / layer->radius) * field[E_PHI]);
        field[E_R] =
            quotient(medium_normal(&in, false) * field[E_R] + charge, medium_normal(&layer[1].medium, false));
        field[H_PHI] += layer->sheet * field[E_Z];
        field[H_Z] -= layer->sheet * field[E_PHI];
        field[H_R] *= quotient(medium_normal(&in, true), medium_normal(&layer[1].medium, true));
    }
}

static void fill_in_root(struct stack *stack, double complex z)
{
    if (stack->unknown == BETA_SQUARED)
        stack->beta = square_root(z + CMPLX(0, 0));
    else if (stack->unknown == WAVENUMBER)
        stack->k = z;
    else
        medium_set(&stack->layer[stack->target].medium, stack->unknown == PERMEABILITY ? MAGNETIC : ELECTRIC,
                   z);
    for (int i = 0; i <= stack->layers && stack->unknown == WAVENUMBER; i++)
        for (enum property property = ELECTRIC; property < PROPERTIES; property++) {
            const struct law *law = layer_law(&stack->layer[i], property);
            if (law)
                layer_set(&stack->layer[i], property, law->at(law, z).v);
        }
}

bool layered_open(struct layered_mode *mode, const struct stack *stack, const struct function *function,
                  const struct root *root)
{
    stack_copy(&mode->stack, stack);
    fill_in_root(&mode->stack, root->z);
    mode->is_rough_rod = false;
    mode->chart = root_chart(function, root);
    mode->x = root_coordinate(function, &mode->chart, root);
    return best_engine()->solve(mode);
}

bool layered_open_roughly(struct layered_mode *mode, const struct stack *stack,
                          const struct function *function, const struct root *root)
{
    /* An evanescent mode's power is tiny beside its fields, so it needs all their digits. */
    if (stack->unknown == BETA_SQUARED && stack_is_rod(stack) && creal(root->z) > 0 &&
        fabs(cimag(root->log_offset)) < PLAINLY_DECAYS) {
        stack_copy(&mode->stack, stack);
        fill_in_root(&mode->stack, root->z);
        mode->log_gamma = root->log_offset / 2;
        if ((mode->is_rough_rod = best_engine()->solve_rod(mode, root->offset)))
            return true;
    }
    return layered_open(mode, stack, function, root);
}

void layered_free(struct layered_mode *mode)
{
    free(mode->station);
}
