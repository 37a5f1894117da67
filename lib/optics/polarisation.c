#include "optics/polarisation.h"

#include "optics/power.h"

const char *const family_names[MODE_FAMILIES] = {"", "TE", "TM", "HE", "EH", "TEM"};

/* In an HE mode the transverse field turns mostly as exp(i(m − 1)φ), in an EH mode as exp(i(m + 1)φ). */
enum mode_family mode_family(const struct mode *mode)
{
    const struct stack *stack = &mode->stack;
    double complex f[FIELD_COMPONENTS];
    double electric = 0, magnetic = 0;
    for (int i = 0; i < stack->layers; i++) {
        mode_field_in(mode, i, stack->layer[i].radius, f);
        electric += norm2(f[E_Z]) + norm2(f[H_PHI]);
        magnetic += norm2(f[H_Z]) + norm2(f[E_PHI]);
    }
    if (stack->m == 0)
        return electric > magnetic ? TM : TE;
    if (stack->beta == 0) /* only fiber-eps and fiber-k get here, and they have one layer */
        return norm2(f[E_Z]) > norm2(f[H_Z]) ? TM : TE;
    /* With one layer H_z/E_z is the same everywhere. */
    double handedness = stack_is_rod(stack) ? cimag(conj(f[E_Z]) * f[H_Z]) : mode_power(mode).handedness;
    handedness *= (stack->m < 0) == (creal(stack->beta) < 0) ? 1 : -1;
    return handedness < 0 ? HE : handedness > 0 ? EH : NO_FAMILY;
}
