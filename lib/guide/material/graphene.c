/*
 * With α the fine-structure constant, μ the Fermi level, T = k_B times the temperature, and f Fermi's
 * function,
 *
 *     Z₀σ = 8iαT log(2 cosh(μ/2T))/Ω + πα[1 − (4iΩ/π) ∫ h(ε)/(Ω² − 4ε²) dε]          h = f(ε − μ) + f(ε + μ)
 *
 * The integral runs from 0 to ∞, and passes below its pole at ε = Ω/2.
 */
#include "guide/material/graphene.h"

#include <gsl/gsl_integration.h>

#define FINE_STRUCTURE 7.2973525693e-3
#define HBAR 6.582119569509066e-4 /* eV ps */
#define FERMI_TAIL 40.0           /* in units of T; beyond this h is below rounding */
#define NODES 16                  /* GSL has this rule tabulated, so allocating it cannot fail */
#define DEEPEST 120               /* halvings of a panel */

struct kubo {
    double mu, T;
    double complex energy;
    gsl_integration_glfixed_table *rule;
    struct dual sum;
};

/* f(x) and its derivative. */
static struct dual fermi_function(double complex x, double T)
{
    double complex small = cexp((creal(x) > 0 ? -x : x) / T), lesser = small / (1 + small);
    return (struct dual){creal(x) > 0 ? lesser : 1 - lesser, -lesser / ((1 + small) * T)};
}

static struct dual occupation(const struct kubo *q, double complex energy)
{
    return dual_add(fermi_function(energy - q->mu, q->T), fermi_function(energy + q->mu, q->T));
}

/* A panel is halved until it is no longer than its distance from every pole. */
static void add_panel(struct kubo *q, double complex from, double complex to, int depth)
{
    double complex middle = (from + to) / 2, half = (to - from) / 2;
    double nearest = smaller(smaller(magnitude(middle - q->energy / 2), magnitude(middle + q->energy / 2)),
                             magnitude(middle - CMPLX(q->mu, copysign(PI * q->T, cimag(middle)))));
    if (2 * magnitude(half) > nearest && depth < DEEPEST) {
        add_panel(q, from, middle, depth + 1);
        add_panel(q, middle, to, depth + 1);
        return;
    }
    for (int i = 0; i < NODES; i++) { /* the table has the positive half */
        double complex at = middle + (i % 2 ? half : -half) * q->rule->x[i / 2];
        double complex per_gap = reciprocal((q->energy - 2 * at) * (q->energy + 2 * at));
        double complex term = half * q->rule->w[i / 2] * occupation(q, at).v * per_gap;
        q->sum = dual_add(q->sum, (struct dual){term, -2 * q->energy * term * per_gap});
    }
}

double complex graphene_energy(const struct graphene *g, double complex k)
{
    return HBAR_C * k + I * (HBAR / g->relaxation);
}

/* The path leaves the real axis on the side away from the pole that is in the right half-plane. */
struct dual graphene_conductivity(const struct graphene *g, double complex k)
{
    struct kubo q = {fabs(g->fermi),
                     BOLTZMANN * g->temperature,
                     graphene_energy(g, k),
                     gsl_integration_glfixed_table_alloc(NODES),
                     {0, 0}};
    struct dual energy = {q.energy, 1};
    bool below = cimag(q.energy) < 0;
    double complex corner = PI * q.T / 2 * CMPLX(1, below == (creal(q.energy) < 0) ? -1 : 1);
    add_panel(&q, 0, corner, 0);
    add_panel(&q, corner, corner + q.mu + FERMI_TAIL * q.T, 0);
    gsl_integration_glfixed_table_free(q.rule);
    struct dual interband = dual_plus(1, dual_times(-4 * I / PI, dual_mul(energy, q.sum)));
    if (below) {
        struct dual h = occupation(&q, q.energy / 2);
        interband = dual_sub(interband, (struct dual){2 * h.v, h.d});
    }
    double weight = q.mu + 2 * q.T * log1p(exp(-q.mu / q.T));
    struct dual sigma =
        dual_add(dual_div((struct dual){4 * I * weight, 0}, energy), dual_times(PI, interband));
    return (struct dual){FINE_STRUCTURE * sigma.v, FINE_STRUCTURE * HBAR_C * sigma.d};
}
