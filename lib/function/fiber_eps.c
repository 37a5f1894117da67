/* fiber-eps: the step-index relation as a function of z = ε_c. The cladding's side is then a constant. */
#include "function/step.h"
#include "special/bessel.h"

#include <stdlib.h>

enum { SLOPE, W_OUTSIDE, RATIO }; /* constants: dU/dε_c, W and Q */

static double complex cladding_W(const struct fiber *fiber)
{
    double a = fiber->layer[0].radius;
    return a * a *
           (fiber->beta * fiber->beta - fiber->k * fiber->k * (fiber->layer[1].eps * fiber->layer[1].mu));
}

double complex fiber_outgoing(const struct fiber *fiber)
{
    double complex log_W = clog(cladding_W(fiber));
    return (cimag(log_W) > PI / 2 ? log_W - 2 * PI * I : log_W) / 2;
}

static double complex cladding_ratio(const struct fiber *fiber)
{
    double complex log_w = fiber_outgoing(fiber), w = sqrt_facing(cladding_W(fiber), direction(cimag(log_w)));
    return bessel_k_pair(fiber->m ? abs(fiber->m) : 1, w, log_w).ratio;
}

/* Far left, y = sqrt(−U) is large and P ≈ 1/y. The ε factor then vanishes near y = (ka)²με_b Q, the μ one
 * near w. */
double fiber_eps_reach(const struct fiber *fiber)
{
    const struct layer *core = &fiber->layer[0], *outside = core + 1;
    double complex W = cladding_W(fiber), ratio = cladding_ratio(fiber);
    double m = abs(fiber->m), slope = norm2(fiber->k * core->radius) * magnitude(core->mu);
    double Q = magnitude(fiber->m ? ratio : reciprocal(W * ratio)), eps_b = magnitude(outside->eps);
    double mu = 1 + magnitude(core->mu / outside->mu);
    double y = 4 * ((1 + m + sqrt(magnitude(W))) * mu + 2 * slope * eps_b * Q);
    return (y * y + norm2(fiber->beta * core->radius)) / slope + 8 * eps_b * (1 + (m + 1) * Q);
}

static void place(const struct step_function *self, const struct chart *chart, size_t n,
                  const double complex *x, struct step_block *block)
{
    double complex beta_a = self->fiber.beta * self->fiber.layer[0].radius;
    block->cladding = UNCHANGING;
    block->ratio = self->constant[RATIO];
    for (size_t i = 0; i < n; i++) {
        double complex eps_c = chart->origin + x[i];
        column_set(&block->U, i, self->constant[SLOPE] * eps_c - beta_a * beta_a);
        column_set(&block->dU, i, self->constant[SLOPE]);
        column_set(&block->W, i, self->constant[W_OUTSIDE]);
        column_set(&block->dW, i, eps_c);
    }
}

static bool pole(const struct function *function, int index, struct pole *out)
{
    const struct step_function *self = (const struct step_function *)function;
    double complex beta_a = self->fiber.beta * self->fiber.layer[0].radius;
    out->z = (step_pole(&self->fiber, index, &out->order) + beta_a * beta_a) / self->constant[SLOPE];
    return true;
}

static struct function *open_relation(const struct values *values, struct complaint *complaint)
{
    struct fiber fiber;
    struct step_function *self =
        fiber_read(&fiber, CORE_PERMITTIVITY, values, complaint) ? step_new(&fiber) : NULL;
    if (!self)
        return NULL;
    double complex ka = fiber.k * fiber.layer[0].radius;
    double beta_a2 = norm2(fiber.beta * fiber.layer[0].radius);
    self->place = place;
    self->function.rounding = fiber_rounding;
    self->constant[SLOPE] = ka * ka * fiber.layer[0].mu;
    self->constant[W_OUTSIDE] = cladding_W(&fiber);
    self->constant[RATIO] = cladding_ratio(&fiber);
    self->function.pole = pole;
    self->function.endless_poles = true;
    self->function.span = beta_a2 / magnitude(self->constant[SLOPE]);
    if (magnitude(self->constant[W_OUTSIDE]) <= 4 * DBL_EPSILON * beta_a2)
        self->function.obstacle = "beta is on the light line where the relation is singular";
    return &self->function;
}

static const struct parameter parameters[] = {
    {"m", ORDER, REQUIRED},    {"k", POSITIVE, REQUIRED}, {"beta", ANY_COMPLEX, 0}, {"a", LENGTH, 1},
    {"eps_b", ANY_COMPLEX, 1}, {"mu_c", ANY_COMPLEX, 1},  {"mu_b", ANY_COMPLEX, 1}, {0}};

const struct relation fiber_eps = {"fiber-eps", parameters, FIRST_POLES, open_relation};
