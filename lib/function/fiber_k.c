/*
 * fiber-k: the step-index relation as a function of z = k. With b = β/n_b and d = k − b,
 * W = −(a n_b)² d (2b + d): decaying fields left of the branch point b, outgoing ones to its right.
 */
#include "function/step.h"

static double complex background_index(const struct fiber *fiber)
{
    return csqrt(fiber->layer[1].eps * fiber->layer[1].mu + CMPLX(0, 0)); /* + 0 turns −0 into +0 */
}

double complex fiber_k_branch(const struct fiber *fiber)
{
    double complex b = fiber->beta / background_index(fiber);
    return creal(b) < 0 ? -b : b;
}

double complex fiber_k_log_w(const struct fiber *fiber, double complex t)
{
    double complex b = fiber_k_branch(fiber), log_sum = b == 0 ? t : clog(2 * b + cexp(t));
    double complex log_an = clog(fiber->layer[0].radius * background_index(fiber));
    return log_an + (t + log_sum - I * PI) / 2;
}

static void place(const struct step_function *self, const struct chart *chart, size_t n,
                  const double complex *x, struct step_block *block)
{
    const struct layer *core = &self->fiber.layer[0], *outside = core + 1;
    double a2 = core->radius * core->radius;
    double complex b = self->function.branch, inside = a2 * core->eps * core->mu;
    block->cladding = EXPLICIT;
    for (size_t i = 0; i < n; i++) {
        double complex d = chart->logarithmic ? cexp(x[i]) : chart->origin - b + x[i],
                       k = chart_z(chart, x[i]);
        double complex t = chart->logarithmic ? x[i] : log_near(d, chart->theta);
        double complex W = -a2 * (outside->eps * outside->mu) * d * (b + k);
        double complex log_w = fiber_k_log_w(&self->fiber, t), per_t = b == 0 ? 2 : quotient(2 * k, b + k);
        column_set(&block->U, i, inside * k * k - a2 * self->fiber.beta * self->fiber.beta);
        column_set(&block->dU, i, 2 * inside * k * (chart->logarithmic ? d : 1));
        column_set(&block->W, i, W);
        column_set(&block->dW, i, chart->logarithmic ? per_t : quotient(per_t, d));
        column_set(&block->w, i, sqrt_facing(W, direction(cimag(log_w))));
        column_set(&block->log_w, i, log_w);
    }
}

static struct function *open_relation(const struct values *values, struct complaint *complaint)
{
    struct fiber fiber;
    struct step_function *self = fiber_read(&fiber, WAVENUMBER, values, complaint) ? step_new(&fiber) : NULL;
    if (!self)
        return NULL;
    const struct layer *core = &fiber.layer[0], *outside = core + 1;
    struct function *f = &self->function;
    double complex b = fiber_k_branch(&fiber);
    double an2 = norm2(core->radius * background_index(&fiber));
    double V2 = norm2(b * core->radius) * magnitude(core->eps * core->mu - outside->eps * outside->mu);
    self->place = place;
    f->rounding = fiber_rounding;
    f->has_branch = f->unfolds = f->right_half = true;
    f->branch = b;
    f->cut = -PI / 2;
    f->span = magnitude(b);
    f->tail = V2 > 0 && (fiber.m == 1 || fiber.m == -1);
    f->unit = b == 0 ? -log(an2) / 2 : -log(2 * an2 * magnitude(b));
    f->near = f->unit + fiber_near(&fiber, V2);
    f->horizon = b == 0 ? INFINITY : log(magnitude(b));
    return f;
}

static const struct parameter parameters[] = {
    {"m", ORDER, REQUIRED},    {"eps_c", ANY_COMPLEX, REQUIRED}, {"beta", ANY_COMPLEX, 0}, {"a", LENGTH, 1},
    {"eps_b", ANY_COMPLEX, 1}, {"mu_c", ANY_COMPLEX, 1},         {"mu_b", ANY_COMPLEX, 1}, {0}};

const struct relation fiber_k = {"fiber-k", parameters, NEEDS_REGION, open_relation};
