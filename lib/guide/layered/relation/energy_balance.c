/*
 * Poynting's theorem within any radius, for a real β, says that B = 0, where
 *
 *     B = (the power that leaves) + ½∫(Im(kε)|E|² + Im(kμ)|H|²) dV
 *
 * Each term has relative accuracy, however thick the barrier that the field has crossed. B is linear in the
 * unknown's imaginary part, so one step of Newton's method gives that part. For k the slope is twice the
 * stored energy.
 */
#include "guide/layered/relation/energy_balance.h"

#include "guide/layered/relation/integrals.h"

struct balance {
    const struct layered_mode *mode;
    double value, slope; /* B, and its derivative */
};

/* What turns a sample on a sphere's equator into its mean over the angles, up to a common factor. */
static double weight_at(const struct stack *stack, double r, bool tangential)
{
    return stack->geometry->has_axis ? 1 : r * (tangential ? tangential_weight(stack) : 1);
}

static void add_point(void *context, int i, double r, double area, const double complex *f)
{
    struct balance *b = context;
    const struct stack *stack = &b->mode->stack;
    const struct medium *medium = &stack->layer[i].medium, here = medium_at(medium, r);
    for (int c = 0; c < FIELD_COMPONENTS; c++) {
        bool magnetic = c >= H_R;
        double share = area / 2 * weight_at(stack, r, c != E_R && c != H_R) * norm2(f[c]);
        b->value +=
            share * cimag(stack->k * (c == E_Z ? medium_axial(&here) : medium_normal(&here, magnetic)));
        if (stack->unknown == WAVENUMBER)
            b->slope += share * (magnetic ? medium_magnetic_storage(medium, stack->k)
                                          : medium_storage(medium, r, c == E_Z, stack->k));
        else if (i == stack->target && magnetic == (stack->unknown == PERMEABILITY))
            b->slope += share * creal(stack->k);
    }
}

/* A sheet is a layer in which kε is iσ times a delta function. */
static void add_sheet(struct balance *b, int i)
{
    const struct stack *stack = &b->mode->stack;
    const struct layer *layer = &stack->layer[i];
    double share = weight_at(stack, layer->radius, true) * mode_sheet_square(b->mode, i) / 2;
    b->value += share * creal(layer->sheet);
    if (stack->unknown == WAVENUMBER && layer->sheet_law)
        b->slope -= share * cimag(layer->sheet_law->at(layer->sheet_law, stack->k).d);
}

double energy_balance(const struct layered_mode *mode, double part)
{
    const struct stack *stack = &mode->stack;
    struct balance b = {mode, 0, 0};
    double end = mode_decays_in(mode, OUTER) ? INFINITY : mode_radiating_radius(mode);
    for (int i = 0; i <= stack->layers; i++) {
        if (!integrate_medium_with(mode, i, end, &(struct field_sum){add_point, &b}, &(struct integrals){0}))
            return NAN;
        if (has_sheet(&stack->layer[i]))
            add_sheet(&b, i);
    }
    return part - (b.value + weight_at(stack, isinf(end) ? 0 : end, true) * mode_outflow(mode, end, false)) /
                      b.slope;
}
