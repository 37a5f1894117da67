/*
 * Outside the fiber E_z = e K_m(γr) and H_z = h K_m(γr). Each plane wave of that field tunnels to the caustic
 * at the radius Rβ/k_b, where k_b is the cladding's wavenumber, and radiates from there. For a mode of power
 * P, the sum over those waves by Laplace's method gives
 *
 *     2α = π^(3/2) k k_b (ε|e|² + μ|h|²) / (4 γ^(7/2) P sqrt(R)) · exp(−2R(β artanh(γ/β) − γ))
 *
 * For a weakly guiding step-index fiber this is Marcuse's formula (J. Opt. Soc. Am. 66, 216, 1976).
 */
#include "guide/layered/modes/bend_loss.h"

#include <gsl/gsl_sf_bessel.h>
#include <stdlib.h>

#define LEAST_EXPONENT 3.0 /* of the tunnelling, for Laplace's method */
#define CLEAR 0.01         /* the largest Im γ / Re γ in the cladding */
#define SPOT_SHARE 0.7     /* of the core's radius: the least spot size that is assumed */

/* β artanh(γ/β) − γ, by its series where the two terms would cancel. */
static double tunnelling_rate(double beta, double gamma)
{
    double x = gamma / beta, x2 = x * x;
    return x > 0.01 ? beta * atanh(x) - gamma : gamma * x2 * (1.0 / 3 + x2 * (1.0 / 5 + x2 / 7));
}

/*
 * The formula takes the field within the last interface as that of the straight fiber. The bend changes log
 * 2α by about β²w⁴γ/4R through shifting a spot of radius w, and by β²(r₂² − r₁²)|1/γ − 1/γ_i|/R through
 * tilting each barrier between r₁ and r₂. The sum should be under log 2, and the caustic should lie outside
 * the fiber.
 */
static double least_radius(const struct layered_mode *mode, double diameter, double rate)
{
    const struct stack *stack = &mode->stack;
    double beta = creal(stack->beta), gamma = creal(mode->gamma[stack->layers]), order = abs(stack->m);
    int core = stack_densest_layer(stack);
    double change = pow(larger(diameter / 2, SPOT_SHARE * stack->layer[core].radius), 4) * gamma / 4;
    for (int i = core + 1; i < stack->layers; i++) {
        double barrier = beta * beta - norm2(stack->k) * stack_densest(stack, i);
        if (barrier > 0)
            change += (pow(stack->layer[i].radius, 2) - pow(stack->layer[i - 1].radius, 2)) *
                      fabs(1 / gamma - 1 / sqrt(barrier));
    }
    double caustic = stack_radius(stack) / (beta / sqrt(beta * beta - gamma * gamma) - 1);
    return larger(larger(beta * beta * change / log(2), caustic),
                  larger(LEAST_EXPONENT, order * order) / rate);
}

void set_bend_law(const struct layered_mode *mode, struct quantities *q)
{
    const struct stack *stack = &mode->stack;
    const struct medium *cladding = &stack_background(stack)->medium;
    double complex gamma = mode->gamma[stack->layers], f[FIELD_COMPONENTS];
    if (stack->unknown != BETA_SQUARED || stack->geometry->flat) {
        quantities_warn(q, "bend_loss_db_per_m is only for fiber-beta; slab-beta takes the operand bend=R");
        return;
    }
    struct power power = layered_power(mode);
    if (stack->conductor[OUTER] || !(medium_clarity(cladding) > 1 - CLEAR) ||
        !(fabs(cimag(gamma)) < CLEAR * creal(gamma)) || !(power.total > 0)) {
        quantities_warn(q, "bend_loss_db_per_m needs a guided mode in a clear cladding that goes on for "
                           "ever; leave out any coating");
        return;
    }
    mode_interface_field(mode, stack->layers - 1, true, f);
    double k = creal(stack->k), outside = k * sqrt(creal(medium_density(cladding)));
    double amplitudes =
        medium_size(cladding, false) * norm2(f[E_Z]) + medium_size(cladding, true) * norm2(f[H_Z]);
    q->bend.log_factor = log(pow(PI, 1.5) * k * outside * amplitudes / (4 * power.total)) -
                         3.5 * log(creal(gamma)) -
                         2 * gsl_sf_bessel_lnKnu(abs(stack->m), creal(gamma) * stack_radius(stack));
    q->bend.rate = 2 * tunnelling_rate(hypot(outside, creal(gamma)), creal(gamma));
    q->bend.least_radius = least_radius(mode, power.diameter, q->bend.rate);
    int last = stack->layers - 1;
    q->bend.clad = last > stack_densest_layer(stack) &&
                   stack_densest(stack, last) > stack_densest(stack, stack->layers) &&
                   norm2(stack->beta) > k * k * stack_densest(stack, last);
}
