/* layered-beta: concentric layers, as a function of z = β². */
#include "function/wave.h"

#include <stdlib.h>

struct layered_function {
    struct function function;
    struct fiber fiber;
};

static void evaluate(const struct function *function, const struct chart *chart, size_t n,
                     const double complex *x, unsigned want, struct sample *out)
{
    struct wave wave;
    for (size_t i = 0; i < n; i++) {
        wave_at(&wave, function->fiber, chart, x[i], NULL);
        struct relation_value F = cylinder_relation(&wave, want & WANT_VALUE);
        out[i] = (struct sample){F.f.v, F.f.d + F.f.v * F.scale.d, F.scale.v};
    }
}

struct function *layered_beta_function(const struct fiber *fiber)
{
    struct layered_function *self = malloc(sizeof *self);
    if (!self)
        return NULL;
    self->function = (struct function){.evaluate = evaluate, .fiber = &self->fiber};
    fiber_copy(&self->fiber, fiber);
    fiber_describe(fiber, &self->function);
    return &self->function;
}

static const struct parameter parameters[] = {
    {"m", ORDER, REQUIRED},          {"k", POSITIVE, REQUIRED}, {"a#", LENGTH, REQUIRED},
    {"eps#", ANY_COMPLEX, REQUIRED}, {"mu#", ANY_COMPLEX, 1},   {"eps_b", ANY_COMPLEX, 1},
    {"mu_b", ANY_COMPLEX, 1},        {"cut", CUT_ANGLE, -90},   {0}};

static struct function *open_relation(const struct values *values, struct complaint *complaint)
{
    struct fiber fiber;
    return fiber_read(&fiber, BETA_SQUARED, values, complaint) ? layered_beta_function(&fiber) : NULL;
}

const struct relation layered_beta = {"layered-beta", parameters, GUIDED_MODES, open_relation};
