/*
 * Far beyond the light line, a sheet of conductivity s binds a TM wave with the decay rate Q = ik(ε + ε′)/s,
 * and a TE wave with iks/(1/μ + 1/μ′). At a distance d < 1/Q from a metal or another sheet, the TM wave is
 * acoustic, with the rate sqrt(2Q/d). A wire of radius d does the same.
 */
#include "guide/layered/stack/sheet_bounds.h"

/* The distance from the sheet to the nearest other interface, or the axis. */
static double clearance(const struct stack *stack, int i)
{
    const struct layer *layer = &stack->layer[i];
    double below = i ? layer->radius - layer[-1].radius : stack->geometry->flat ? INFINITY : layer->radius;
    return smaller(below, layer[1].radius - layer->radius);
}

/* The share of Q that the medium on one side gives, to a wave along z, or to one that runs round a fiber. */
static double complex plasmon_rate(const struct stack *stack, int i, enum side side, bool round)
{
    const struct layer *layer = &stack->layer[i];
    struct medium m = medium_at(&layer[side].medium, layer->radius);
    return I * stack->k * (round ? medium_normal(&m, false) : medium_static(&m, false)) / layer->sheet;
}

static double transverse_electric_rate(const struct stack *stack, int i)
{
    const struct layer *layer = &stack->layer[i];
    double complex in = medium_normal(&layer->medium, true), out = medium_normal(&layer[1].medium, true);
    return magnitude(stack->k * layer->sheet * in * out) / larger(magnitude(in + out), 1e-6 * magnitude(in));
}

double sheet_decay_rate(const struct stack *stack, int i)
{
    if (stack->layer[i].sheet == 0)
        return 0;
    double Q = 0;
    for (enum side side = INNER; side <= OUTER; side++)
        Q += larger(magnitude(plasmon_rate(stack, i, side, false)),
                    magnitude(plasmon_rate(stack, i, side, stack->geometry->hybrid)));
    return larger(stack->polarisation == ONLY_TE ? 0 : Q + sqrt(2 * Q / clearance(stack, i)),
                  stack->polarisation == ONLY_TM ? 0 : transverse_electric_rate(stack, i));
}

/*
 * Round a fiber the rate is sqrt(γ² + m²/r²), and a guided mode has Re γ² > 0. So a resistive sheet, whose Q
 * is nearly imaginary, guides few orders. Beside a uniaxial medium the two sides weigh γ² differently, and
 * only |Q| bounds the order. Curvature moves Q by about 1/r.
 */
double sheet_highest_order(const struct stack *stack, int i)
{
    if (stack->layer[i].sheet == 0)
        return 0;
    double r = stack->layer[i].radius, rate2 = 0;
    bool anisotropic =
        medium_is_anisotropic(&stack->layer[i].medium) || medium_is_anisotropic(&stack->layer[i + 1].medium);
    for (int round = 0; round < 4; round++) {
        double complex in = plasmon_rate(stack, i, INNER, round & 1),
                       out = plasmon_rate(stack, i, OUTER, round & 2), Q = in + out;
        double acoustic = 4 * (larger(creal(in), 0) + larger(creal(out), 0)) / clearance(stack, i);
        rate2 = larger((anisotropic ? norm2(Q) : larger(creal(Q * Q), 0)) * (creal(Q) > 0) + acoustic +
                           2 * magnitude(Q) / r,
                       rate2);
    }
    return r * (sqrt(rate2) + (cimag(stack->layer[i].sheet) < 0 ? transverse_electric_rate(stack, i) : 0));
}

double sheet_weakness(const struct stack *stack, int i)
{
    double s = magnitude(stack->layer[i].sheet),
           size = (magnitude(stack->k) + magnitude(stack->beta)) * stack_length(stack);
    return s == 0 ? 1 : larger(s, 1 / s) * (size > 0 ? larger(size, 1 / size) : 1);
}
