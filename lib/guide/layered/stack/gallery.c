/*
 * With x = ka, a resonance of order ν is a ray that meets the surface at sin θ_c = ν/(n_c x), and leaves at
 * sin θ_b = ν/(n_b x). Only n_b x < ν < n_c x gives total internal reflection.
 *
 * Below that range the ray loses a share of its amplitude at each reflection, which by Fresnel's formulas
 * makes |Im x| ≥ n_b cos θ_b/n_c². Above it no wave circulates inside, and the only roots lie beside the
 * zeros of the Hankel function or its derivative, with n_b |Im x| ≥ ½. Loss only adds to these.
 */
#include "guide/layered/stack/gallery.h"

#include <stdlib.h>

#define STEEPEST_SINE 0.95 /* of θ_b; nearer to the critical angle, rays are a poor guide */
#define LEAST_COSINE 0.3   /* that follows from it */
#define LEAST_SIZE 20.0    /* n_b x; likewise */
#define SPARE_ORDERS 3
#define SAFETY 10.0 /* the rectangle must be this many times nearer to the real axis than the bound */

static bool is_passive_dielectric(const struct medium *m)
{
    return !m->law[ELECTRIC] && !m->law[MAGNETIC] && medium_is_plain(m) && medium_loss(m) != ACTIVE;
}

bool gallery_rules_out(const struct stack *stack, double complex lo, double complex hi)
{
    const struct layer *core = stack->layer;
    if (stack->unknown != WAVENUMBER || !stack_is_bare(stack) || stack->beta != 0 ||
        stack->conductor[INNER] || stack->conductor[OUTER] || !is_passive_dielectric(&core->medium) ||
        !is_passive_dielectric(&core[1].medium) || medium_loss(&core[1].medium) != LOSSLESS)
        return false;
    double n_c = sqrt(magnitude(stack_density(stack, 0))), n_b = sqrt(stack_densest(stack, 1));
    double order = abs(stack->m) + stack->geometry->order_shift, a = core->radius;
    if (!(stack_densest(stack, 0) > n_b * n_b && n_b * a * creal(lo) > LEAST_SIZE) ||
        !(-SAFETY * a * cimag(lo) < LEAST_COSINE * n_b / (n_c * n_c)))
        return false;
    return order < STEEPEST_SINE * n_b * a * creal(lo) || order > n_c * a * creal(hi) + SPARE_ORDERS;
}
