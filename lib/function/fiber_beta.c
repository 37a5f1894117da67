/* fiber-beta: the step-index relation as a function of z = β². */
#include "function/step.h"

enum { CORE, CONTRAST }; /* constants: k²ε_cμ_c, and that less the branch point */

static void place_logarithmic(const struct step_function *self, size_t n, const double complex *t,
                              struct step_block *block)
{
    double a = self->fiber.layer[0].radius, log_a = -self->function.unit / 2, theta = NAN;
    double complex V2 = a * a * self->constant[CONTRAST], turn = 1;
    block->cladding = EXPLICIT;
    for (size_t i = 0; i < n; i++) {
        if (cimag(t[i]) != theta) { /* most runs of points lie along a ray */
            theta = cimag(t[i]);
            turn = CMPLX(cos(theta / 2), sin(theta / 2));
        }
        double complex w = a * exp(creal(t[i]) / 2) * turn, W = w * w;
        column_set(&block->U, i, V2 - W);
        column_set(&block->dU, i, -W);
        column_set(&block->W, i, W);
        column_set(&block->dW, i, 1);
        column_set(&block->w, i, w);
        column_set(&block->log_w, i, log_a + t[i] / 2);
    }
}

/* Spells out w for a flat chart that reaches beyond the principal sheet of log w. */
static void make_explicit(const struct chart *chart, size_t n, struct step_block *block)
{
    block->cladding = EXPLICIT;
    for (size_t i = 0; i < n; i++) {
        double complex W = column_get(&block->W, i), w = sqrt_facing(W, block->facing);
        column_set(&block->dW, i, quotient(column_get(&block->dW, i), W));
        column_set(&block->w, i, w);
        column_set(&block->log_w, i, log_near(w, chart->theta / 2));
    }
}

static void place(const struct step_function *self, const struct chart *chart, size_t n,
                  const double complex *x, struct step_block *block)
{
    if (chart->logarithmic) {
        place_logarithmic(self, n, x, block);
        return;
    }
    double a2 = self->fiber.layer[0].radius * self->fiber.layer[0].radius;
    double complex shift = chart->origin - self->function.branch;
    double complex core = shift == 0 ? self->constant[CONTRAST] : self->constant[CORE] - chart->origin;
    block->cladding = FACING;
    block->facing = chart->theta == 0 ? 1 : direction(chart->theta / 2);
    for (size_t i = 0; i < n; i++) {
        column_set(&block->U, i, a2 * (core - x[i]));
        column_set(&block->dU, i, -a2);
        column_set(&block->W, i, a2 * (shift + x[i]));
        column_set(&block->dW, i, a2);
    }
    if (fabs(chart->theta) > PI)
        make_explicit(chart, n, block);
}

static bool pole(const struct function *function, int index, struct pole *out)
{
    const struct step_function *self = (const struct step_function *)function;
    double a = self->fiber.layer[0].radius;
    out->z = self->constant[CORE] - step_pole(&self->fiber, index, &out->order) / (a * a);
    return true;
}

struct function *fiber_beta_function(const struct fiber *fiber)
{
    struct step_function *self = step_new(fiber);
    if (!self)
        return NULL;
    const struct layer *core = &fiber->layer[0], *outside = core + 1;
    self->place = place;
    self->constant[CORE] = fiber->k * fiber->k * (core->eps * core->mu);
    self->constant[CONTRAST] = fiber->k * fiber->k * (core->eps * core->mu - outside->eps * outside->mu);
    self->function.pole = pole;
    self->function.endless_poles = true;
    fiber_describe(fiber, &self->function);
    return &self->function;
}

static const struct parameter parameters[] = {
    {"m", ORDER, REQUIRED},   {"k", POSITIVE, REQUIRED}, {"eps_c", ANY_COMPLEX, REQUIRED},
    {"a", LENGTH, 1},         {"eps_b", ANY_COMPLEX, 1}, {"mu_c", ANY_COMPLEX, 1},
    {"mu_b", ANY_COMPLEX, 1}, {"cut", CUT_ANGLE, -90},   {0}};

static struct function *open_relation(const struct values *values, struct complaint *complaint)
{
    struct fiber fiber;
    return fiber_read(&fiber, BETA_SQUARED, values, complaint) ? fiber_beta_function(&fiber) : NULL;
}

const struct relation fiber_beta = {"fiber-beta", parameters, GUIDED_MODES, open_relation};
