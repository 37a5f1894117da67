#include "guide/medium/coarse_grading.h"

#include <gsl/gsl_integration.h>

#define DEGREE 6
#define NODES 5             /* on each fine segment, which is exact for its ε times a polynomial of DEGREE */
#define LEAST_STRETCHES 200 /* across the layer */
#define FEWEST_SEGMENTS 12  /* in a stretch; fewer are as quick to cross as they are */
#define MOST_BLUR 2e-14     /* of |ε|: the change in n_eff² that a stretch may stand for */
#define MOST_VARIANCE 1e-9  /* of |ε|², since ⟨δ²⟩ is taken to be the same all along a stretch */

struct coarsening {
    const struct grading *fine;
    struct grading *coarse;
    double k, longest;
    const gsl_integration_glfixed_table *rule;
};

/* The fine segments from `first` to before `end`, and their polynomial in t, which runs from −1 to 1. */
struct stretch {
    const struct segment *first, *end;
    double centre, half;
    double complex powers[DEGREE + 1];
};

/* Gauss's node i of a segment: its t, its weight in t, and ε there. */
static double complex node(const struct coarsening *c, const struct stretch *s, const struct segment *segment,
                           size_t i, double *t, double *weight)
{
    double x, half = (segment->to - segment->from) / 2;
    gsl_integration_glfixed_point(-1, 1, i, &x, weight, c->rule);
    *t = (segment->from - s->centre + half * (x + 1)) / s->half;
    *weight *= half / s->half;
    return horner(c->fine->coefficient + segment->first, segment->degree, x);
}

/* Sums Legendre's series, by (n + 1)P_{n+1} = (2n + 1)t P_n − n P_{n−1}, first at the nodes and then in
 * powers of t. */
static void project(const struct coarsening *c, struct stretch *s)
{
    double complex base = c->fine->coefficient[s->first->first], moment[DEGREE + 1] = {0};
    for (const struct segment *segment = s->first; segment < s->end; segment++)
        for (size_t i = 0; i < NODES; i++) {
            double t, own, before = 0;
            double complex eps =
                node(c, s, segment, i, &t, &own) - base; /* so that rounding scales with the change */
#pragma GCC unroll 7
            for (int n = 0; n <= DEGREE; n++) {
                double next = ((2 * n + 1) * t * own - n * before) * (1.0 / (n + 1));
                moment[n] += own * eps;
                before = own;
                own = next;
            }
        }
    double own[DEGREE + 1] = {1}, before[DEGREE + 1] = {0};
    for (int n = 0; n <= DEGREE; n++)
        for (int j = DEGREE; j >= 0; j--) {
            double next = ((j ? (2 * n + 1) * own[j - 1] : 0) - n * before[j]) / (n + 1);
            s->powers[j] += (n + 0.5) * moment[n] * own[j];
            before[j] = own[j];
            own[j] = next;
        }
    s->powers[0] += base;
}

/* Sets ⟨δ²⟩, and the share of ε by which the polynomial may move n_eff². False if either is too large. */
static bool is_faithful(const struct coarsening *c, const struct stretch *s, double complex *variance,
                        double *blur)
{
    double complex integral = 0;
    double size = magnitude(s->powers[0]), spread = 0;
    for (const struct segment *segment = s->first; segment < s->end; segment++)
        for (size_t i = 0; i < NODES; i++) {
            double t, weight;
            double complex delta = node(c, s, segment, i, &t, &weight);
            delta -= horner(s->powers, DEGREE, t);
            integral += weight * s->half * delta;
            *variance += weight / 2 * delta * delta;
            spread += weight / 2 * norm2(delta);
            *blur += weight / 2 * c->k * c->k * norm2(integral) / size;
        }
    return *blur <= MOST_BLUR && spread <= MOST_VARIANCE * size * size;
}

static bool add_stretch(const struct coarsening *c, const struct segment *first, const struct segment *end)
{
    double from = first->from, to = end[-1].to, blur = 0;
    struct stretch s = {first, end, (from + to) / 2, (to - from) / 2, {0}};
    double complex variance = 0;
    if (end - first < FEWEST_SEGMENTS) {
        while (first < end && grading_append(c->coarse, *first, c->fine->coefficient + first->first))
            first++;
        return first == end;
    }
    if (to - from <= c->longest)
        project(c, &s);
    if (to - from > c->longest || !is_faithful(c, &s, &variance, &blur))
        return add_stretch(c, first, first + (end - first) / 2) &&
               add_stretch(c, first + (end - first) / 2, end);
    c->coarse->blur = larger(blur, c->coarse->blur);
    return grading_append(c->coarse, (struct segment){from, to, DEGREE, .deficit = variance / s.powers[0]},
                          s.powers);
}

bool grading_coarsen(const struct grading *fine, double k, struct grading *coarse)
{
    const struct segment *end = fine->segment + fine->segments;
    double index = sqrt(larger(magnitude(fine->range->lo), magnitude(fine->range->hi)));
    gsl_integration_glfixed_table *rule =
        gsl_integration_glfixed_table_alloc(NODES); /* tabulated, so it cannot fail */
    struct coarsening c = {fine, coarse, k,
                           smaller((end[-1].to - fine->segment->from) / LEAST_STRETCHES, 1 / (k * index)),
                           rule};
    *coarse = (struct grading){.channels = 1, .range = {*fine->range}, .fine = fine, .flat = fine->flat};
    bool done = add_stretch(&c, fine->segment, end);
    gsl_integration_glfixed_table_free(rule);
    return done;
}
