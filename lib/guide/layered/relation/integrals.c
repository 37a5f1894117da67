#include "guide/layered/relation/integrals.h"

#include "guide/layered/relation/best_engine.h"

#include <gsl/gsl_integration.h>
#include <stdlib.h>

/*
 * GSL has these rules tabulated, so allocating one cannot fail. Each integrates |E|⁴ to 1e-7 over so many
 * radians of γr, or so many decay lengths.
 */
static const struct {
    size_t nodes;
    double phase;
} rules[] = {{8, 2.1}, {12, 4.9}, {16, 8}, {20, 11.3}, {32, 21.9}, {64, 51}};

#define AVERAGED_PHASE 300 /* radians; across more than this, add_averaged needs fewer nodes */
#define BATCH 128
#define MOST_PANELS 200000
#define SKIN 14.0      /* in a metal, nothing deeper than this many decay lengths counts */
#define TAIL_PHASE 8.0 /* of a panel in the background; the rule of 16 nodes takes it */
#define REMAINDER 3e-8 /* the share of the integral that may be left out in the background */

/* Quadrature nodes that are collected, and passed to the engine a batch at a time. */
struct nodes {
    const struct layered_mode *mode;
    int medium;
    struct integrals *total;
    const struct field_sum *own; /* or NULL */
    size_t count;
    double r[BATCH], area[BATCH];
};

static void flush(struct nodes *nodes)
{
    if (nodes->count)
        best_engine()->integrate(nodes->mode, nodes->medium, nodes->count, nodes->r, nodes->area,
                                 nodes->total);
    if (nodes->count && nodes->own) {
        double complex field[BATCH][FIELD_COMPONENTS];
        mode_fields_in(nodes->mode, nodes->medium, nodes->count, nodes->r, field);
        for (size_t i = 0; i < nodes->count; i++)
            nodes->own->add(nodes->own->context, nodes->medium, nodes->r[i], nodes->area[i], field[i]);
    }
    nodes->count = 0;
}

static void add_panel(struct nodes *nodes, double from, double to, double phase, double share)
{
    size_t which = 0;
    while (which + 1 < COUNT(rules) && rules[which].phase < phase)
        which++;
    size_t n = rules[which].nodes;
    if (nodes->count + n > BATCH)
        flush(nodes);
    gsl_integration_glfixed_table *rule = gsl_integration_glfixed_table_alloc(n);
    for (size_t i = 0; i < n; i++, nodes->count++) {
        size_t j = i < n / 2 ? n / 2 - 1 - i : i - n / 2; /* the table has the positive half */
        double r = (from + to) / 2 + (to - from) / 2 * (i < n / 2 ? -rule->x[j] : rule->x[j]);
        nodes->r[nodes->count] = r;
        nodes->area[nodes->count] =
            share * (nodes->mode->stack.geometry->flat ? 0.5 : PI * r) * (to - from) * rule->w[j];
    }
    gsl_integration_glfixed_table_free(rule);
}

/*
 * Inside its turning point a field of high order falls as Airy's function: by 1e-6 at 5.7 m^(−2/3) of the
 * radius.
 */
static double first_radius(const struct layered_mode *mode, int i, double end)
{
    double inner = mode_medium_edge(mode, i, INNER), m = abs(mode->stack.m);
    bool faint_inside = i == 0 || intensity(mode->interface[i - 1]) < 1e-14 * intensity(mode->interface[i]);
    if (m < 16 || !faint_inside)
        return inner;
    return larger(smaller(m / magnitude(mode->gamma[i]), end) * (1 - 5.7 / cbrt(m * m)), inner);
}

/*
 * Far outside its turning point, a wave with wavenumber κ gives integrands that are smooth but for terms in
 * exp(2iκr) and exp(4iκr). The mean over three points π/3κ apart removes both. Taken four times it leaves
 * 1e-8 of them, and what remains needs few nodes. Near the two ends, strips make up the weight that the
 * shifts have moved.
 */
static void add_averaged(struct nodes *nodes, double from, double to, double complex gamma)
{
    static const double tap[] = {1, 4, 10, 16, 19, 16, 10, 4, 1}, total = 81;
    const size_t taps = COUNT(tap);
    double h = PI / (3 * fabs(cimag(gamma))), last = to - (double)(taps - 1) * h, before = 0;
    for (size_t j = 0; j < taps; j++) {
        double shift = (double)j * h, r = from;
        while (r < last) {
            double next = smaller(smaller(4 * r, r + TAIL_PHASE / fabs(creal(gamma))), last);
            add_panel(nodes, r + shift, next + shift, TAIL_PHASE, tap[j] / total);
            r = next;
        }
        before += tap[j] / total;
        if (j + 1 < taps) {
            add_panel(nodes, from + shift, from + shift + h, 0, 1 - before);
            add_panel(nodes, last + shift, last + shift + h, 0, before);
        }
    }
}

static bool integrate_layer(struct nodes *nodes)
{
    const struct layered_mode *mode = nodes->mode;
    int i = nodes->medium;
    const struct layer *layer = &mode->stack.layer[i];
    double end = mode_medium_edge(mode, i, OUTER), r = first_radius(mode, i, end),
           order = abs(mode->stack.m) + 2;
    bool flat = mode->stack.geometry->flat,
         stepped = stack_is_stepped(&mode->stack, i) || mode->stack.bend > 0;
    double skin = stepped ? 0 : SKIN / creal(mode->gamma[i]), outer_skin = i ? layer[-1].radius + skin : 0;
    for (int panel = 0; panel < MOST_PANELS && r < end; panel++) {
        if (skin > 0 && r >= outer_skin)
            r = larger(end - skin, r);
        double kappa = stepped ? 0 : fabs(cimag(mode->gamma[i]));
        if (kappa * r > larger(100, 10 * order) && kappa * (end - r) > AVERAGED_PHASE &&
            fabs(creal(mode->gamma[i])) < 0.01 * kappa) {
            add_averaged(nodes, r, end, mode->gamma[i]);
            r = end;
            break;
        }
        double rate = magnitude(CMPLX(mode_rate_from(mode, i, r), flat ? 0 : order / (i ? r : end)));
        double next =
            smaller(r + smaller(rules[COUNT(rules) - 1].phase / rate, i && !flat ? 4 * r : INFINITY), end);
        if (layer->medium.grading) /* fields are smooth only within a segment */
            next = grading_gentle_until(layer->medium.grading, r,
                                        smaller(stack_smooth_until(&mode->stack, i, r), next));
        bool curved = layer->medium.grading && grading_segment(layer->medium.grading, r, true)->degree > 2;
        add_panel(nodes, r, next, (next - r) * rate + curved * rules[0].phase, 1);
        r = next;
    }
    flush(nodes);
    return r >= end;
}

/*
 * From r to infinity at once, where the field is nearly an exponential. Gauss and Laguerre's rule is scaled
 * for |E|³, and then gives both |E|² and |E|⁴ to 1e-9.
 */
static void add_exponential_tail(struct nodes *nodes, double r, double complex gamma)
{
    static const struct {
        double t, weight; /* the weight is multiplied by exp(t) */
    } rule[] = {{0.11572211735802068, 0.2972096360444119}, {0.6117574845151307, 0.6964629804305964},
                {1.5126102697764188, 1.1077813946157498},  {2.8337513377435073, 1.5384642390428274},
                {4.5992276394183484, 1.9983276062742352},  {6.844525453115177, 2.500745769100863},
                {9.621316842456867, 3.0653215182823845},   {13.006054993306346, 3.723289110782785},
                {17.116855187462253, 4.529814029981714},   {22.151090379397004, 5.597258461835256},
                {28.487967250984, 7.212995460925989},      {37.09912104446692, 10.543837461909783}};
    double turning = (abs(nodes->mode->stack.m) + 1) / r;
    double unit =
        1 / (3 * smaller(creal(square_root(gamma * gamma + turning * turning)), 1.5 * creal(gamma)));
    for (size_t i = 0; i < COUNT(rule); i++, nodes->count++) {
        nodes->r[nodes->count] = r + unit * rule[i].t;
        nodes->area[nodes->count] = 2 * PI * nodes->r[nodes->count] * unit * rule[i].weight;
    }
    flush(nodes);
}

static bool integrate_background(struct nodes *nodes, double end)
{
    const struct layered_mode *mode = nodes->mode;
    double complex gamma = mode->gamma[nodes->medium];
    double r = stack_radius(&mode->stack), order = abs(mode->stack.m) + 2, left = INFINITY;
    bool exponential = isinf(end) && fabs(cimag(gamma)) < 0.7 * creal(gamma) &&
                       !medium_is_anisotropic(&stack_background(&mode->stack)->medium);
    for (int panel = 0; panel < MOST_PANELS && r < end; panel++) {
        if (exponential && 2 * creal(gamma) * r > order + 1) {
            add_exponential_tail(nodes, r, gamma);
            return true;
        }
        double next = smaller(r + TAIL_PHASE / hypot(magnitude(gamma), order / r), end),
               before = nodes->total->square;
        /* Near cutoff a field may fall as a power of r and then level off, so wait for the exponential. */
        bool falling = isinf(end) && (order > 4 || magnitude(gamma) * r > 1);
        if (falling && left <= REMAINDER * before)
            return true;
        add_panel(nodes, r, next,
                  falling && left < 1e-6 * before && creal(gamma) > fabs(cimag(gamma)) ? 0 : TAIL_PHASE, 1);
        flush(nodes);
        /* In an outgoing wave that does not grow, r|E|² never rises. Behind a barrier the rest may not count.
         */
        if (-creal(gamma) * (end - r) < 0.5 &&
            (nodes->total->square - before) * (end - next) < REMAINDER * before * (next - r))
            return true;
        /* r|E|² falls at least as exp(−2γr), and as r^(3 − 2m). */
        double fall = exp(-2 * larger(creal(gamma) * (next - r), (order - 4) * log(next / r)));
        left = (nodes->total->square - before) * fall / (1 - fall);
        r = next;
    }
    return r >= end;
}

/* Beside a slab the field is one exponential, so its value at the face gives every integral. */
static bool integrate_half_space(struct nodes *nodes)
{
    double before = nodes->total->fourth;
    nodes->r[0] = nodes->medium ? stack_radius(&nodes->mode->stack) : 0;
    nodes->area[0] = 1 / (2 * creal(nodes->mode->gamma[nodes->medium]));
    nodes->count = 1;
    flush(nodes);
    nodes->total->fourth = (before + nodes->total->fourth) / 2;
    return true;
}

static double sheet_length(const struct stack *stack, int i)
{
    return stack->geometry->flat ? 1 : 2 * PI * stack->layer[i].radius;
}

double mode_sheet_square(const struct layered_mode *mode, int i)
{
    double complex f[FIELD_COMPONENTS];
    mode_interface_field(mode, i, false, f);
    return sheet_length(&mode->stack, i) * (norm2(f[E_PHI]) + norm2(f[E_Z]));
}

static void add_sheet(const struct layered_mode *mode, int i, struct integrals *total)
{
    const struct layer *layer = &mode->stack.layer[i];
    double complex f[FIELD_COMPONENTS];
    double weight = creal(layer->sheet) * sheet_length(&mode->stack, i) / 2;
    mode_interface_field(mode, i, false, f);
    total->absorbed += weight * (norm2(f[E_PHI]) + norm2(f[E_Z]));
    total->imbalance += weight * (norm2(f[E_PHI]) - norm2(f[E_Z]));
}

bool integrate_medium_with(const struct layered_mode *mode, int i, double end, const struct field_sum *own,
                           struct integrals *total)
{
    if (stack_is_conductor(&mode->stack, i))
        return true;
    if (has_sheet(&mode->stack.layer[i]))
        add_sheet(mode, i, total);
    struct nodes nodes;
    nodes.mode = mode;
    nodes.medium = i;
    nodes.total = total;
    nodes.own = own;
    nodes.count = 0;
    if (mode->stack.geometry->flat && mode->stack.bend == 0 && (i == 0 || i == mode->stack.layers))
        return !mode_decays_in(mode, i ? OUTER : INNER) || integrate_half_space(&nodes);
    return i < mode->stack.layers || mode->stack.bend > 0 ? integrate_layer(&nodes)
                                                          : integrate_background(&nodes, end);
}

bool integrate_medium(const struct layered_mode *mode, int i, double end, struct integrals *total)
{
    return integrate_medium_with(mode, i, end, NULL, total);
}

double mode_radiating_radius(const struct layered_mode *mode)
{
    const struct stack *stack = &mode->stack;
    return larger(1.5 * (abs(stack->m) + 1) / magnitude(mode->gamma[stack->layers]), stack_radius(stack));
}

double mode_outflow(const struct layered_mode *mode, double radius, bool twin)
{
    const struct stack *stack = &mode->stack;
    double sum = 0;
    for (enum side side = INNER; side <= OUTER; side++) {
        double complex f[FIELD_COMPONENTS];
        double r = !stack->geometry->flat ? radius : side == OUTER ? stack_radius(stack) : 0;
        if (mode_decays_in(mode, side))
            continue;
        mode_field_in(mode, side == OUTER ? stack->layers : 0, r, f);
        sum += (!stack->geometry->flat ? PI * r
                : side == OUTER        ? 0.5
                                       : -0.5) *
               creal(f[E_PHI] * conj(f[H_Z]) + (twin ? 1 : -1) * f[E_Z] * conj(f[H_PHI]));
    }
    return sum;
}
