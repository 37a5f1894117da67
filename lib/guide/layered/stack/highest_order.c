#include "guide/layered/stack/highest_order.h"

#include "guide/layered/stack/interface.h"
#include "guide/layered/stack/sheet_bounds.h"

#define SLICES 64 /* of a graded layer or a range of k, to find a largest value */

/*
 * The largest r²(Re k²εμ − floor) in a layer. A graded one is taken by the ends and middles of its segments.
 */
static double largest_v2(const struct stack *stack, int i, double floor)
{
    const struct layer *layer = &stack->layer[i];
    double k2 = norm2(stack->k), largest = 0;
    if (!layer->medium.grading)
        return (k2 * stack_densest(stack, i) - floor) * layer->radius * layer->radius;
    for (const struct segment *s = layer->medium.grading->segment;
         s < layer->medium.grading->segment + layer->medium.grading->segments; s++)
        for (int j = 0, parts = s->degree > 2 || layer->medium.grading->segments < SLICES ? SLICES : 1;
             j <= parts; j++) {
            double width = (s->to - s->from) / parts, r = smaller(s->from + j * width, nextafter(s->to, 0));
            struct medium here = medium_at(&layer->medium, r);
            double outer = smaller(r + width, s->to);
            largest = larger((k2 * medium_densest(&here) - floor) * outer * outer, largest);
        }
    return largest;
}

/*
 * Gives a dispersive medium its largest value in a rectangle of k. False if it is a metal there, whose
 * plasmons may be of any order.
 */
static bool take_densest(struct layer *layer, enum property property, double complex lo, double complex hi)
{
    const struct law *law = layer->medium.law[property];
    double largest = 0;
    for (int across = 0; across <= SLICES; across++)
        for (int up = 0; up <= 4; up++) {
            double complex value =
                law->at(law, lo + CMPLX(creal(hi - lo) * across / SLICES, cimag(hi - lo) * up / 4)).v;
            if (!(creal(value) > 0))
                return false;
            largest = larger(magnitude(value), largest);
        }
    medium_set(&layer->medium, property, largest);
    return true;
}

/* The highest order of a sheet's waves at any real k in the rectangle. It changes the sheet's value. */
static double highest_on_sheet(struct stack *stack, int i, double complex lo, double complex hi)
{
    struct layer *layer = &stack->layer[i];
    double complex kept = stack->k;
    double highest = 0;
    for (int across = 0; across <= SLICES && has_sheet(layer); across++) {
        stack->k = creal(lo) + creal(hi - lo) * across / SLICES;
        layer->sheet = layer->sheet_law ? layer->sheet_law->at(layer->sheet_law, stack->k).v : layer->sheet;
        highest =
            larger(2 * sheet_highest_order(stack, i), highest); /* a damped resonance is off the real axis */
    }
    stack->k = kept;
    return highest;
}

/* The zeros of the Hankel function, and the resonances that follow them, begin at |w| = 0.66 m. */
double stack_highest_resonant_order(const struct stack *stack, double complex lo, double complex hi)
{
    double k = magnitude(CMPLX(creal(hi), cimag(lo)));
    struct stack at_k;
    double a = stack_radius(stack), highest = 0, of_sheets = 0;
    bool plasmonic = false;
    stack_copy(&at_k, stack);
    at_k.k = k;
    at_k.polarisation = BOTH_POLARISATIONS;
    for (struct layer *layer = at_k.layer; layer <= stack_background(&at_k); layer++)
        for (enum property p = ELECTRIC; p < SHEET; p++)
            if (layer->medium.law[p] && !take_densest(layer, p, lo, hi))
                return INFINITY;
    for (int i = 0; i < stack->layers; i++) {
        of_sheets = larger(highest_on_sheet(&at_k, i, lo, hi), of_sheets);
        at_k.layer[i].sheet = 0;
    }
    if (stack_hyperbolic_layer(&at_k) >= 0)
        return INFINITY;
    stack = &at_k;
    for (int i = 0; i <= stack->layers; i++) {
        double density =
            i < stack->layers ? larger(stack_densest(stack, i), 0) : 2.5 * stack_contrast(stack, i, 0);
        density *= larger(medium_anisotropy(&stack->layer[i].medium).most, 1);
        highest = larger(a * sqrt(k * k * density + 2.5 * norm2(stack->beta)), highest);
        plasmonic |= i < stack->layers && interface_at(&at_k, i).resonance > 1.001;
    }
    return floor(highest + of_sheets + 3) + (plasmonic ? stack_highest_order(&at_k) : 0);
}

double stack_highest_order(const struct stack *stack)
{
    double highest = 0;
    for (int i = 0; i < stack->layers; i++) {
        const struct layer *layer = &stack->layer[i];
        struct interface f = interface_at(stack, i);
        double complex ka = stack->k * layer->radius, background = stack_outer_density(stack);
        double inner = largest_v2(stack, i, creal(stack->k * stack->k * background));
        double outer = creal(ka * ka * (stack_density(stack, i + 1) - background));
        /*
         * A mode's m/r cannot exceed the largest transverse wavenumber on offer: the bulk's or a surface
         * wave's.
         */
        inner *= axial_spread(&layer->medium);
        outer *= axial_spread(&layer[1].medium);
        double order = sheet_highest_order(stack, i) +
                       sqrt(larger(larger(inner, outer), 0) + 2 * f.surface * (f.resonance > 1.001));
        /* Near ε + ε' = 0 curvature alone binds plasmons, up to m = 0.39·resonance. */
        order += f.balanced ? INFINITY : 0.5 * (f.resonance - 1);
        if (i > 0) { /* a film's plasmon needs tanh(decay·d/2) = |ε/ε'| or its inverse */
            double strength = log(f.resonance) + log(interface_at(stack, i - 1).resonance);
            order += strength * layer->radius / (layer->radius - layer[-1].radius);
        }
        highest = larger(order, highest);
    }
    return floor(highest + 3); /* HE modes are cut off near the zeros of J_{m−2} */
}
