#include "optics/power.h"

#include <gsl/gsl_integration.h>
#include <stdlib.h>

#define NODES 16  /* GSL has this rule tabulated, so allocating it cannot fail */
#define PHASE 4.0 /* radians of γr in a panel: |E|⁴ then has 16, which the rule resolves to rounding */
#define MOST_PANELS 40000

/* A field that reaches exp(150) radii out has no power in the core, and an area that would overflow. */
#define WIDEST_LOG_W (-150.0)

/* In a metal, nothing deeper than this many decay lengths counts. */
#define SKIN 25.0

struct sums {
    double flux, flux_size, square, fourth, handedness;
};

static struct sums integrate_panel(const struct mode *mode, int layer, double from, double to,
                                   const gsl_integration_glfixed_table *rule)
{
    struct sums s = {0, 0, 0, 0, 0};
    double r[NODES], weights[NODES];
    double complex fields[NODES][FIELD_COMPONENTS];
    for (size_t i = 0; i < NODES; i++)
        gsl_integration_glfixed_point(from, to, i, &r[i], &weights[i], rule);
    mode_fields_in(mode, layer, NODES, r, fields);
    for (size_t i = 0; i < NODES; i++) {
        const double complex *f = fields[i];
        double weight = 2 * PI * r[i] * weights[i];
        s.flux += weight * axial_flux(f);
        s.flux_size += weight * (magnitude(f[E_R] * f[H_PHI]) + magnitude(f[E_PHI] * f[H_R]));
        s.square += weight * intensity(f);
        s.fourth += weight * intensity(f) * intensity(f);
        s.handedness += weight * cimag(conj(f[E_Z]) * f[H_Z]);
    }
    return s;
}

/* Adds a layer. The background ends where the field no longer counts. False if that takes too many panels. */
static bool integrate_layer(const struct mode *mode, int layer, const gsl_integration_glfixed_table *rule,
                            struct sums *total)
{
    double r = layer ? mode->stack.layer[layer - 1].radius : 0, end = mode->stack.layer[layer].radius;
    double order = abs(mode->stack.m) + PHASE, rate = magnitude(mode->gamma[layer]);
    double skin = SKIN / creal(mode->gamma[layer]), outer_skin = layer ? r + skin : 0;
    for (int panel = 0; panel < MOST_PANELS; panel++) {
        if (isfinite(end) && skin > 0 && r >= outer_skin)
            r = larger(end - skin, r);
        double next = smaller(r + PHASE / (rate + order / (layer ? r : end)), end);
        struct sums s = integrate_panel(mode, layer, r, next, rule);
        *total = (struct sums){total->flux + s.flux, total->flux_size + s.flux_size, total->square + s.square,
                               total->fourth + s.fourth, total->handedness + s.handedness};
        r = next;
        /* Near cutoff a field may fall as a power of r and then level off, so wait for the exponential. */
        if (r == end ||
            (isinf(end) && s.square < 1e-17 * total->square && (order > PHASE + 2 || rate * r > 1)))
            return true;
    }
    return false;
}

struct power mode_power(const struct mode *mode)
{
    gsl_integration_glfixed_table *rule = gsl_integration_glfixed_table_alloc(NODES);
    int layers = mode->stack.layers;
    struct sums sums = {0, 0, 0, 0, 0};
    struct power power = {NAN, NAN, NAN, NAN, true};
    bool done = integrate_layer(mode, 0, rule, &sums);
    double core = sums.flux;
    for (int i = 1; i < layers && done; i++)
        done = integrate_layer(mode, i, rule, &sums);
    power.handedness = done ? sums.handedness : NAN;

    double complex log_w = mode->log_gamma + log(mode->stack.layer[layers - 1].radius);
    bool decays = fabs(cimag(log_w)) < PI / 2 - 1e-3;
    if (decays && creal(log_w) < WIDEST_LOG_W) {
        power.core_fraction = 0;
    } else if (decays && (power.finished = done && integrate_layer(mode, layers, rule, &sums))) {
        /* A mode that carries nothing, like one of a complex pair, has only rounding for its power. */
        power.total = fabs(sums.flux) > 1e-8 * sums.flux_size ? sums.flux : NAN;
        power.core_fraction = core / power.total;
        power.area = sums.square * (sums.square / sums.fourth);
    }
    gsl_integration_glfixed_table_free(rule);
    return power;
}
