#include "guide/layered/stack/wkb.h"

#include <stdlib.h>

#define SLICES 64       /* of a graded layer */
#define LEVEL_SLACK 0.1 /* modes */

/* Re k²εμ in slice j of a layer, which lies between two radii. A uniform layer is one slice. */
static int slice(const struct stack *stack, int i, int j, double radii[2], double *wavenumber2)
{
    const struct layer *layer = &stack->layer[i];
    int slices = layer->medium.grading ? SLICES : 1;
    double from = i ? layer[-1].radius : 0, width = (layer->radius - from) / slices;
    radii[0] = from + j * width;
    radii[1] = radii[0] + width;
    struct medium middle = medium_at(&layer->medium, radii[0] + width / 2);
    *wavenumber2 = creal(stack->k * stack->k * medium_density(&middle));
    return slices;
}

double wkb_phase(const struct stack *stack, int first, int end, double m, double beta2, bool axial)
{
    double phase = 0, radii[2], wavenumber2;
    for (int i = first; i < end; i++) {
        struct anisotropy ratio = medium_anisotropy(&stack->layer[i].medium);
        double stretch = axial ? sqrt(ratio.least * ratio.most) : 1;
        for (int j = 0; j < slice(stack, i, j, radii, &wavenumber2); j++)
            for (int outer = 0; outer < 2; outer++) {
                double u = sqrt(larger(wavenumber2 - beta2, 0) * stretch) * radii[outer];
                phase += u > m ? (outer ? 1 : -1) * (sqrt(u * u - m * m) - m * acos(m / u)) : 0;
            }
    }
    return phase;
}

/* Each polarisation has a mode for every π of the phase. */
static double modes_above(const struct stack *stack, double beta2)
{
    bool anisotropic = false;
    for (int i = 0; i < stack->layers; i++)
        anisotropic |= medium_is_anisotropic(&stack->layer[i].medium);
    double phase = wkb_phase(stack, stack->conductor[INNER], stack->layers, abs(stack->m), beta2, true);
    if (!stack->polarisation)
        phase += anisotropic
                     ? wkb_phase(stack, stack->conductor[INNER], stack->layers, abs(stack->m), beta2, false)
                     : phase;
    return phase / PI;
}

double complex wkb_level(const struct stack *stack, double count)
{
    int densest = stack_densest_layer(stack);
    double k2 = norm2(stack->k), high = k2 * stack_densest(stack, densest), low = creal(stack_branch(stack));
    double above[2] = {count > 0 ? modes_above(stack, low) : 0, 0}; /* at `low` and at `high` */
    for (int i = 0; i < 80 && above[0] > count + LEVEL_SLACK && high > low; i++) {
        /* The count goes roughly as the square root of the distance from the top. */
        double share =
            i % 2 ? 0.5 : (above[0] * above[0] - count * count) / (above[0] * above[0] - above[1] * above[1]);
        double middle = low + (high - low) * share * 0.999, modes = modes_above(stack, middle);
        *(modes < count ? &high : &low) = middle;
        above[modes < count] = modes;
    }
    return CMPLX(count > 0 ? low : high, k2 * cimag(stack_density(stack, densest)));
}
