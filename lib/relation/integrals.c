#include "relation/integrals.h"

#include <gsl/gsl_integration.h>
#include <stdlib.h>

#define NODES 16  /* GSL has this rule and its half tabulated, so allocating them cannot fail */
#define PHASE 4.0 /* radians of γr in a panel: |E|⁴ then has 16, which the rule resolves to rounding */
#define MOST_PANELS 200000

/* In a metal, nothing deeper than this many decay lengths counts. */
#define SKIN 25.0

/* Returns the panel's own integral of |E|². */
static double add_panel(const struct mode *mode, int medium, double from, double to, size_t nodes,
                        struct integrals *s)
{
    const struct layer *layer = &mode->stack.layer[medium];
    gsl_integration_glfixed_table *rule = gsl_integration_glfixed_table_alloc(nodes);
    double r[NODES], weights[NODES], square = 0;
    double complex fields[NODES][FIELD_COMPONENTS];
    for (size_t i = 0; i < nodes; i++)
        gsl_integration_glfixed_point(from, to, i, &r[i], &weights[i], rule);
    gsl_integration_glfixed_table_free(rule);
    mode_fields_in(mode, medium, nodes, r, fields);
    for (size_t i = 0; i < nodes; i++) {
        const double complex *f = fields[i];
        double weight = 2 * PI * r[i] * weights[i], electric = intensity(f);
        double loss = cimag(layer->grading ? grading_at(layer->grading, r[i]) : layer->eps) * electric;
        s->flux += weight * axial_flux(f);
        s->flux_size += weight * sqrt(electric * intensity(f + H_R));
        square += weight * electric;
        s->fourth += weight * electric * electric;
        s->handedness += weight * cimag(conj(f[E_Z]) * f[H_Z]);
        s->absorbed += weight * creal(mode->stack.k) / 2 * (loss + cimag(layer->mu) * intensity(f + H_R));
    }
    s->square += square;
    return square;
}

bool integrate_medium(const struct mode *mode, int i, double end, struct integrals *total)
{
    const struct layer *layer = &mode->stack.layer[i];
    double r = i ? layer[-1].radius : 0, order = abs(mode->stack.m) + PHASE, rate = magnitude(mode->gamma[i]);
    double skin = layer->grading || i == mode->stack.layers ? 0 : SKIN / creal(mode->gamma[i]);
    double outer_skin = i ? r + skin : 0;
    end = i < mode->stack.layers ? smaller(layer->radius, end) : end;
    for (int panel = 0; panel < MOST_PANELS && r < end; panel++) {
        if (skin > 0 && r >= outer_skin)
            r = larger(end - skin, r);
        double width = PHASE / (rate + order / (i ? r : end)), next = smaller(r + width, end);
        if (layer->grading) /* fields are smooth only within a segment */
            next = smaller(grading_segment(layer->grading, r, true)->to, next);
        double square =
            add_panel(mode, i, r, next, next - r < width / 8 && layer->grading ? NODES / 2 : NODES, total);
        r = next;
        /* Near cutoff a field may fall as a power of r and then level off, so wait for the exponential. */
        if (isinf(end) && square <= 1e-17 * total->square && (order > PHASE + 2 || rate * r > 1))
            return true;
    }
    return r >= end;
}
