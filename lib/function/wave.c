#include "function/wave.h"

static struct dual permittivity(const struct fiber *fiber, int i, struct dual z, const struct rates *rates)
{
    if (fiber->unknown == CORE_PERMITTIVITY && i == 0)
        return z;
    return (struct dual){fiber->layer[i].eps, rates ? rates->eps[i] : 0};
}

/* With b = β/n_b, γ² = −n_b²(k − b)(k + b) keeps its digits near the branch point. */
static void place_background_for_k(struct wave *wave, const struct chart *chart, double complex x, bool own)
{
    const struct fiber *fiber = wave->fiber;
    const struct layer *outside = &fiber->layer[fiber->layers];
    struct dual *decay2 = &wave->medium[fiber->layers].decay2;
    double complex b = fiber_k_branch(fiber), k = chart_z(chart, x);
    double complex offset = chart->logarithmic ? cexp(x) : chart->origin - b + x;
    double complex log_w = fiber_k_log_w(fiber, chart->logarithmic ? x : log_near(offset, chart->theta));
    decay2->v = -(outside->eps * outside->mu) * offset * (b + k);
    wave->log_decay2.v = 2 * (log_w - log(outside[-1].radius));
    if (chart->logarithmic && own)
        wave->log_decay2.d = b == 0 ? 2 : quotient(2 * k, b + k);
    else
        wave->log_decay2.d = quotient(decay2->d, decay2->v);
}

static void place_background(struct wave *wave, const struct chart *chart, double complex x, bool own)
{
    const struct fiber *fiber = wave->fiber;
    struct dual decay2 = wave->medium[fiber->layers].decay2;
    if (fiber->unknown == WAVENUMBER)
        place_background_for_k(wave, chart, x, own);
    else if (chart->logarithmic)
        wave->log_decay2 = (struct dual){x, own};
    else /* for ε, the decaying or outgoing field */
        wave->log_decay2 = (struct dual){fiber->unknown == BETA_SQUARED
                                             ? log_near(decay2.v, chart->theta)
                                             : 2 * (fiber_outgoing(fiber) - log(fiber->layer[0].radius)),
                                         quotient(decay2.d, decay2.v)};
}

void wave_at(struct wave *wave, const struct fiber *fiber, const struct chart *chart, double complex x,
             const struct rates *rates)
{
    double complex moved = chart->logarithmic ? cexp(x) : x;
    struct dual step = {moved, rates                ? 0
                               : chart->logarithmic ? moved
                                                    : 1},
                z = dual_plus(chart->origin, step);
    struct dual k = fiber->unknown == WAVENUMBER ? z : (struct dual){fiber->k, rates ? rates->k : 0};
    struct dual k2 = dual_mul(k, k), reference = {0, 0};

    /*
     * β² = k²·reference + shift. From the background's εμ, nothing is lost between similar layers; from zero,
     * nothing is lost beside a good conductor.
     */
    struct dual shift = {fiber->beta * fiber->beta, rates ? rates->beta2 : 0};
    if (fiber->unknown == BETA_SQUARED) {
        shift = step;
        if (chart->origin != 0)
            reference =
                dual_times(fiber->layer[fiber->layers].mu, permittivity(fiber, fiber->layers, z, rates));
    }
    wave->fiber = fiber;
    wave->beta2 = dual_add(dual_mul(k2, reference), shift);
    for (int i = 0; i <= fiber->layers; i++) {
        double complex mu = fiber->layer[i].mu;
        struct dual eps = permittivity(fiber, i, z, rates),
                    contrast = dual_sub(dual_times(mu, eps), reference);
        wave->medium[i] =
            (struct medium){dual_mul(k, eps), dual_times(mu, k), dual_sub(shift, dual_mul(k2, contrast))};
    }
    place_background(wave, chart, x, !rates);
}

double complex root_rate(const struct fiber *fiber, const struct chart *chart, double complex x,
                         const struct rates *rates)
{
    struct wave wave;
    wave_at(&wave, fiber, chart, x, NULL);
    double complex slope = cylinder_relation(&wave, false).f.d;
    wave_at(&wave, fiber, chart, x, rates);
    return -quotient(cylinder_relation(&wave, false).f.d, slope);
}

/* Each parameter is off by half a unit in its last place, and each product with it by as much again. */
#define PARAMETER_ROUNDING (2 * DBL_EPSILON)

double fiber_rounding(const struct function *function, const struct chart *chart, double complex x)
{
    const struct fiber *fiber = function->fiber;
    struct rates rates = {.beta2 = fiber->beta * fiber->beta};
    if (chart->logarithmic)
        return 0; /* such a root moves with the branch point */
    double moves = magnitude(root_rate(fiber, chart, x, &rates));
    rates.beta2 = 0;
    for (int i = 0; i <= fiber->layers; i++) {
        rates.eps[i] = fiber->layer[i].eps;
        moves += magnitude(root_rate(fiber, chart, x, &rates));
        rates.eps[i] = 0;
    }
    return PARAMETER_ROUNDING * moves;
}
