/* V = ∫u dV / max u, where u = Re d(kε)/dk · |E|² is the density of the electric energy. */
#include "guide/layered/modes/mode_volume.h"

#include <stdlib.h>

#define MOST_OUTGOING \
    0.05 /* outgoing_square() as a share of ∫|E|², past which V depends on where the integral ends */
#define SCAN_PHASE 0.3 /* radians between samples, which then miss a peak by under 3% */
#define NEAR_PEAK 0.95
#define GOLDEN_ROUNDS 24 /* they leave 1e-10 of the peak */
#define DEEPEST 14.0     /* decay lengths, beyond which no peak can lie */

struct energy {
    const struct layered_mode *mode;
    double sum, peak;
    bool negative; /* a medium has a negative u, as a metal of constant ε does */
};

static bool is_sphere(const struct stack *stack)
{
    return !stack->geometry->has_axis;
}

/* u on the equator, with the part from the tangential field multiplied by `weight`. */
static double density(const struct layered_mode *mode, int i, double r, const double complex *f,
                      double weight)
{
    const struct medium *medium = &mode->stack.layer[i].medium;
    return medium_storage(medium, r, false, mode->stack.k) * (norm2(f[E_R]) + weight * norm2(f[E_PHI])) +
           medium_storage(medium, r, true, mode->stack.k) * weight * norm2(f[E_Z]);
}

/* What turns 2πr dr into a sphere's volume for the radial field: r/2π times ∫ sin^2l θ dΩ. */
static double volume_factor(const struct stack *stack, double r)
{
    return is_sphere(stack) ? r * sqrt(PI) * exp(lgamma(stack->m + 1) - lgamma(stack->m + 1.5)) : 1;
}

static void add_energy(void *context, int i, double r, double area, const double complex *f)
{
    struct energy *e = context;
    double u = density(e->mode, i, r, f, tangential_weight(&e->mode->stack));
    e->negative |= u < 0;
    e->sum += area * volume_factor(&e->mode->stack, r) * u;
}

/* A sheet is a layer in which kε is iσ times a delta function. */
static double sheet_energy(const struct layered_mode *mode, int i)
{
    const struct stack *stack = &mode->stack;
    const struct layer *layer = &stack->layer[i];
    return -cimag(layer->sheet_law->at(layer->sheet_law, stack->k).d) * mode_sheet_square(mode, i) *
           tangential_weight(stack) * volume_factor(stack, layer->radius);
}

/* The largest u at a radius. That is on the equator, but for l = 1, where it may be at the poles. */
static double highest_at(const struct layered_mode *mode, int i, double r)
{
    double complex f[FIELD_COMPONENTS];
    mode_field_in(mode, i, r, f);
    double equator = density(mode, i, r, f, 1);
    return is_sphere(&mode->stack) && mode->stack.m == 1
               ? larger(2 * (equator - density(mode, i, r, f, 0)), equator)
               : equator;
}

/* Golden-section search. */
static double peak_between(const struct layered_mode *mode, int i, double low, double high)
{
    const double golden = (sqrt(5) - 1) / 2;
    double inner = low + golden * (high - low), value = highest_at(mode, i, inner);
    for (int round = 0; round < GOLDEN_ROUNDS; round++) {
        double other = high + golden * (low - high), there = highest_at(mode, i, other);
        if (there > value) {
            high = inner;
            inner = other;
            value = there;
        } else {
            low = high;
            high = other;
        }
    }
    return value;
}

static void scan_medium(struct energy *e, int i, double from, double to)
{
    const struct layered_mode *mode = e->mode;
    double order = mode->stack.geometry->flat ? 1 : abs(mode->stack.m) + 2, before = from, r = from;
    double skin = stack_is_stepped(&mode->stack, i) ? INFINITY : DEEPEST / fabs(creal(mode->gamma[i]));
    double last = 0, here = highest_at(mode, i, from);
    while (r < to || before < r) {
        double rate =
            hypot(magnitude(mode->gamma[i]), order / (i && !mode->stack.geometry->flat ? r : to - from));
        double next =
            smaller(r > from + skin ? larger(r + SCAN_PHASE / rate, to - skin) : r + SCAN_PHASE / rate, to);
        double ahead = next > r ? highest_at(mode, i, next) : 0;
        if (here >= last && here >= ahead && here > NEAR_PEAK * e->peak)
            e->peak = larger(larger(peak_between(mode, i, before, next), here), e->peak);
        before = r;
        r = next;
        last = here;
        here = ahead;
    }
}

void set_mode_volume(const struct layered_mode *mode, struct quantities *q)
{
    const struct stack *stack = &mode->stack;
    struct energy e = {.mode = mode};
    struct integrals sums = {0};
    double end = integration_end(mode);
    bool finished = true;
    for (int i = 0; i <= stack->layers && finished; i++) {
        finished = integrate_medium_with(mode, i, end, &(struct field_sum){add_energy, &e}, &sums);
        e.sum += stack->layer[i].sheet_law ? sheet_energy(mode, i) : 0;
    }
    if (!finished || !(outgoing_square(mode) <= MOST_OUTGOING * sums.square)) {
        quantities_warn(q, "mode_volume is empty for a resonance that radiates so fast that it has no edge");
        return;
    }
    if (e.negative) {
        quantities_warn(q, "mode_volume is empty where Re d(k eps)/dk is negative; give a metal as a "
                           "material or a formula in k");
        return;
    }
    for (int i = 0; i <= stack->layers; i++) {
        double from = mode_medium_edge(mode, i, INNER);
        double to = i < stack->layers ? mode_medium_edge(mode, i, OUTER)
                                      : smaller(from + 1 / magnitude(mode->gamma[i]), end);
        if (stack_is_conductor(stack, i))
            continue;
        e.peak = larger(highest_at(mode, i, from), e.peak);
        scan_medium(&e, i, from, to);
    }
    q->mode_volume = e.sum / e.peak;
}
