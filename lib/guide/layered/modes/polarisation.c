#include "guide/layered/modes/polarisation.h"

#include "guide/layered/relation/integrals.h"

#include <stdlib.h>

#define NO_PHASE 1e-10 /* of |β|: a smaller Re β is rounding */
#define PLAINLY_MORE 2 /* one circular component outweighs the other if it is this many times as strong */

/*
 * Lommel's integral (DLMF 10.22.4, 10.22.5) of r E_z* H_z, at one end of a uniform layer. If γ² is real, E_z*
 * and H_z solve the same Bessel equation, and otherwise two different ones.
 */
static double complex lommel(const struct layered_mode *mode, int i, bool inner_end, bool real)
{
    const struct layer *layer = &mode->stack.layer[i];
    double complex f[FIELD_COMPONENTS], k = mode->stack.k, beta = mode->stack.beta,
                                        gamma2 = mode->gamma[i] * mode->gamma[i];
    double r = layer[-inner_end].radius, m = mode->stack.m;
    mode_interface_field(mode, i - inner_end, inner_end, f);
    double complex e = conj(f[E_Z]),
                   e_slope = conj(I * (beta * f[E_R] - k * medium_normal(&layer->medium, true) * f[H_PHI]));
    double complex h = f[H_Z],
                   h_slope = I * (beta * f[H_R] + k * medium_normal(&layer->medium, false) * f[E_PHI]);
    if (real)
        return (r * r * e * h + (m * m * e * h - r * r * e_slope * h_slope) / creal(gamma2)) / 2;
    return r * (e * h_slope - e_slope * h) / (2 * I * cimag(gamma2));
}

/* ∫ Im(E_z* H_z) within the last interface, to the few digits that its sign needs. */
static double handedness_of(const struct layered_mode *mode)
{
    struct integrals sums = {0};
    for (int i = 0; i < mode->stack.layers; i++) {
        const struct layer *layer = &mode->stack.layer[i];
        double complex W = mode->gamma[i] * mode->gamma[i] * layer->radius * layer->radius;
        bool real = fabs(cimag(W)) < 1e-6 * sqrt(magnitude(W));
        if (stack_is_conductor(&mode->stack, i))
            continue;
        if (!stack_is_stepped(&mode->stack, i) && magnitude(W) > 1e-3)
            sums.handedness +=
                2 * PI * cimag(lommel(mode, i, false, real) - (i ? lommel(mode, i, true, real) : 0));
        else if (!integrate_medium(mode, i, INFINITY, &sums))
            return NAN;
    }
    return sums.handedness;
}

static void add_circular(void *context, int medium, double r, double area, const double complex *f)
{
    double *strength = context;
    (void)medium;
    (void)r;
    strength[0] += area * norm2(f[E_R] - I * f[E_PHI]);
    strength[1] += area * norm2(f[E_R] + I * f[E_PHI]);
}

/* ∫|E_t|² of the part that turns as exp(i(m − 1)φ), over that of the other part, within the last interface.
 */
static double circular_ratio(const struct layered_mode *mode)
{
    double strength[2] = {0, 0};
    for (int i = 0; i < mode->stack.layers; i++)
        if (!integrate_medium_with(mode, i, INFINITY, &(struct field_sum){add_circular, strength},
                                   &(struct integrals){0}))
            return NAN;
    return mode->stack.m < 0 ? strength[1] / strength[0] : strength[0] / strength[1];
}

/* Whether a metal surrounds a core that is none. */
static bool is_walled(const struct stack *stack)
{
    bool walled = stack->conductor[OUTER];
    for (int i = 1; i <= stack->layers; i++)
        walled |= medium_clarity(&stack->layer[i].medium) < 0;
    return walled && !stack->conductor[INNER] && medium_clarity(&stack->layer[0].medium) > 0;
}

/* In an HE mode the transverse field turns mostly as exp(i(m − 1)φ), in an EH mode as exp(i(m + 1)φ). */
enum mode_family mode_family(const struct layered_mode *mode)
{
    const struct stack *stack = &mode->stack;
    if (stack->polarisation)
        return stack->polarisation == ONLY_TE ? TE : TM;
    double complex f[FIELD_COMPONENTS];
    double electric = 0, magnetic = 0;
    for (int i = 0; i < stack->layers; i++) {
        mode_interface_field(mode, i, false, f);
        electric += norm2(f[E_Z]) + norm2(f[H_PHI]);
        magnetic += norm2(f[H_Z]) + norm2(f[E_PHI]);
    }
    if (stack->m == 0 || stack->beta == 0)
        return electric > magnetic ? TM : TE;
    /*
     * The sign of H_z/E_z says which. But in a hole in a metal one of the two may be tiny, and where β is
     * imaginary their ratio is real.
     */
    bool evanescent =
        fabs(creal(stack->beta)) < (is_walled(stack) ? sqrt(0.5) : NO_PHASE) * magnitude(stack->beta);
    double ratio = evanescent || is_walled(stack) ? circular_ratio(mode) : 1,
           margin = evanescent ? 1 : PLAINLY_MORE;
    if (ratio > margin || ratio < 1 / margin)
        return ratio > 1 ? HE : EH;
    /* With one layer H_z/E_z is the same everywhere. */
    double handedness = stack_is_rod(stack) ? cimag(conj(f[E_Z]) * f[H_Z]) : handedness_of(mode);
    handedness *= (stack->m < 0) == (creal(stack->beta) < 0) ? 1 : -1;
    return handedness < 0 ? HE : handedness > 0 ? EH : NO_FAMILY;
}

/* The test is made at the interface where the tangential field is strongest. */
bool is_surface_wave(const struct layered_mode *mode)
{
    const struct stack *stack = &mode->stack;
    double largest = 0;
    int at = 0;
    for (int i = 0; i < stack->layers; i++) {
        const double complex *f = mode->interface[i];
        double size = norm2(f[E_PHI]) + norm2(f[E_Z]) + norm2(f[H_PHI]) + norm2(f[H_Z]);
        at = size > largest ? i : at;
        largest = larger(size, largest);
    }
    double index2 = creal(stack->beta * stack->beta) / norm2(stack->k);
    if (has_sheet(&stack->layer[at]) &&
        index2 > larger(stack_densest(stack, at), stack_densest(stack, at + 1)))
        return true;
    bool metal_inside = medium_clarity(&stack->layer[at].medium) < 0;
    return metal_inside != (medium_clarity(&stack->layer[at + 1].medium) < 0) &&
           index2 > stack_densest(stack, at + metal_inside);
}
