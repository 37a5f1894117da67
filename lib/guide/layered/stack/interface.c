/*
 * At an interface and large w,
 *
 *     ε_c I'_m/(y I_m) − ε_b K'_m/(w K_m)  →  (ε_c + ε_b)/w + (ε_b − ε_c)/(2w²) + ε_c V²/(2w³) + …
 *
 * and likewise for μ, so no root lies where the first term outweighs the others. In an anisotropic medium
 * sqrt(ε ε_z) stands for ε in that term.
 */
#include "guide/layered/stack/interface.h"

double axial_spread(const struct medium *m)
{
    struct anisotropy ratio = medium_anisotropy(m);
    return larger(ratio.most, 1 / ratio.least) / (medium_is_hyperbolic(m) ? 1 : ratio.cosine * ratio.cosine);
}

struct interface interface_at(const struct stack *stack, int i)
{
    const struct layer *layer = &stack->layer[i];
    const struct medium in = medium_at(&layer->medium, layer->radius), *out = &layer[1].medium;
    double contrast = stack_contrast(stack, i, stack_density(stack, i + 1));
    if (medium_is_anisotropic(&in) ||
        medium_is_anisotropic(out)) /* its surface wave may be that much farther out */
        contrast = larger(contrast, stack_contrast(stack, i + 1, medium_density(&in))) * axial_spread(&in) *
                   axial_spread(out);
    struct interface f = {
        .V2 = norm2(stack->k * (stack->geometry->flat ? stack_length(stack) : layer->radius)) * contrast,
        .resonance = 1};
    f.coupling = f.V2 * contrast;
    for (int p = stack->polarisation == ONLY_TE; p < 2 - (stack->polarisation == ONLY_TM); p++) {
        double size = magnitude(medium_static(&in, p)) + magnitude(medium_static(out, p));
        double sum = magnitude(medium_static(&in, p) + medium_static(out, p));
        /* Round a fiber a wave sees the transverse ε, and on a helix anything between that and the static
         * one. */
        if (stack->geometry->hybrid && (medium_is_anisotropic(&in) || medium_is_anisotropic(out))) {
            double complex round = medium_normal(&in, p) + medium_normal(out, p);
            f.balanced |= creal(round) * creal(medium_static(&in, p) + medium_static(out, p)) < 0;
            sum = smaller(magnitude(round), sum);
        }
        /* The second term of the series at the top leads, until the third overtakes it below w = V². */
        if (sum == 0) {
            f.balanced = true;
            sum = size / (1 + f.V2 + (stack->geometry->flat ? 1e6 + 1 / (f.V2 + 1e-30) : 0));
        }
        f.resonance = larger(size / sum, f.resonance);
        f.surface = larger(f.V2 * norm2(medium_normal(out, p)) / (size * sum), f.surface);
        f.coupling /= sum;
    }
    return f;
}
