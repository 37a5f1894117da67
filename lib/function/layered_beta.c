/*
 * layered-beta: concentric layers, as a function of z = β².
 *
 * The tangential fields are E_z = e, H_z = iβh, r E_φ = βx and r H_φ = iy, which makes every formula a
 * polynomial in β². Two solutions that are regular on the axis are carried outwards, and F is the determinant
 * of the two conditions for a K_m field in the background. F has no poles and no branch point but b.
 */
#include "function/annulus.h"
#include "function/fiber.h"
#include "special/bessel.h"

#include <stdlib.h>

struct layered_function {
    struct function function;
    struct fiber fiber;
};

enum { E, H, X, Y, COMPONENTS };

struct carrier {
    int m;
    double complex k;
    struct dual z;                    /* derivatives are in z until the background is reached */
    struct dual field[2][COMPONENTS]; /* the two solutions */
    double complex scale;             /* log of what has been divided out of their determinant */
};

/* γ² = β² − k²εμ, from β² − b so that nothing is lost between similar layers. */
static struct dual decay_squared(const struct fiber *fiber, const struct layer *layer, double complex offset)
{
    const struct layer *outside = &fiber->layer[fiber->layers];
    return (struct dual){offset - fiber->k * fiber->k * (layer->eps * layer->mu - outside->eps * outside->mu),
                         1};
}

static void start_in_core(struct carrier *c, const struct layer *core, struct dual g2, bool scaled)
{
    double r2 = core->radius * core->radius;
    double complex ke = c->k * core->eps, km = c->k * core->mu;
    struct j_chain j = scaled ? bessel_j_chain(c->m, -r2 * g2.v) : bessel_j_ratios(c->m, -r2 * g2.v);
    struct dual f = {j.j[0], r2 / 2 * j.j[1]}, p = {r2 * j.j[1], r2 * r2 / 2 * j.j[2]},
                mf = dual_times(c->m, f);
    struct dual *one = c->field[0], *two = c->field[1];
    c->scale = 2 * j.scale;
    two[H] = f;
    two[X] = dual_times(-km, p);
    if (c->m == 0) {
        one[E] = f;
        one[Y] = dual_times(-ke, p);
        return;
    }
    /* The E_z and H_z solutions become parallel as γ → 0. These combinations of them do not. */
    one[E] = dual_times(-1, dual_mul(g2, f));
    one[X] = dual_times(-1, mf);
    one[Y] = dual_times(ke, dual_add(mf, dual_mul(g2, p)));
    two[E] = dual_times(km, f);
    two[Y] = dual_sub(mf, dual_times(ke * km, p));
}

static struct dual combine(const struct dual *row, const struct dual *field)
{
    struct dual sum = {0, 0};
    for (int i = 0; i < COMPONENTS; i++)
        sum = dual_add(sum, dual_mul(row[i], field[i]));
    return sum;
}

static void cross_layer(struct carrier *c, const struct layer *layer, struct dual g2)
{
    struct crossing t = annulus_cross(c->m, g2.v, layer[-1].radius, layer->radius);
    double complex ke = c->k * layer->eps, km = c->k * layer->mu;
    struct dual A = t.entry[ENTRY_A], D = t.entry[ENTRY_D], G = t.entry[ENTRY_G], none = {0, 0};
    struct dual Be = dual_times(reciprocal(ke), t.entry[ENTRY_B]), mBe = dual_times(c->m, Be);
    struct dual Bm = dual_times(reciprocal(km), t.entry[ENTRY_B]), mBm = dual_times(c->m, Bm);
    struct dual mE = dual_times(-c->m, t.entry[ENTRY_E]), kappa2 = dual_times(-1, g2);
    const struct dual transfer[COMPONENTS][COMPONENTS] = {
        {A, dual_mul(c->z, mBe), none, dual_mul(kappa2, Be)},
        {mBm, A, dual_mul(kappa2, Bm), none},
        {mE, dual_sub(dual_times(c->m, mBe), dual_times(km, G)), D, dual_times(-1, mBe)},
        {dual_sub(dual_times(c->m, mBm), dual_times(ke, G)), dual_mul(c->z, mE),
         dual_times(-1, dual_mul(c->z, mBm)), D}};
    for (int s = 0; s < 2; s++) {
        struct dual next[COMPONENTS];
        for (int i = 0; i < COMPONENTS; i++)
            next[i] = combine(transfer[i], c->field[s]);
        for (int i = 0; i < COMPONENTS; i++)
            c->field[s][i] = next[i];
    }
    c->scale += 2 * t.scale;
}

/* Gram–Schmidt, lest the faster-growing solution swamp the other. The weights make the components alike in
 * size. */
static void orthonormalise(struct carrier *c, double radius)
{
    double beta2 = magnitude(c->z.v) + norm2(c->k);
    const double weight[COMPONENTS] = {1, beta2, beta2 / (radius * radius), 1 / (radius * radius)};
    for (int s = 0; s < 2; s++) {
        struct dual *field = c->field[s];
        /* The overlap is a function of z, or the derivative would keep what the value has lost. */
        struct dual overlap = {0, 0};
        double length = 0;
        for (int i = 0; i < COMPONENTS && s; i++)
            overlap = dual_add(overlap, dual_times(weight[i] * conj(c->field[0][i].v), field[i]));
        for (int i = 0; i < COMPONENTS && s; i++)
            overlap.d -= overlap.v * weight[i] * conj(c->field[0][i].v) * c->field[0][i].d;
        for (int i = 0; i < COMPONENTS; i++) {
            field[i] = dual_sub(field[i], dual_mul(overlap, c->field[0][i]));
            length += weight[i] * norm2(field[i].v);
        }
        length = length > 0 ? sqrt(length) : 1;
        for (int i = 0; i < COMPONENTS; i++)
            field[i] = dual_times(1 / length, field[i]);
        c->scale += log(length);
    }
}

/* F and its derivative in t = log(z − b). */
static struct sample match_background(struct carrier *c, const struct layer *outside, double complex offset,
                                      double complex t)
{
    int m = c->m, order = m ? m : 1;
    double a = outside[-1].radius;
    double complex ke = c->k * outside->eps, km = c->k * outside->mu,
                   w = a * sqrt_facing(offset, direction(cimag(t) / 2));
    struct k_pair k = bessel_k_pair(order, w, log(a) + t / 2);
    struct dual k0 = {1, -a * a / 2 * offset * k.ratio}, k1 = {k.ratio, (order - 1) * k.ratio - 0.5};
    struct dual none = {0, 0}, kappa2 = {-offset, -offset}, Q = dual_times(a * a, k1);
    struct dual slope = dual_sub(dual_times(m, k0), dual_mul(kappa2, Q));
    const struct dual hybrid[2][COMPONENTS] = {
        {dual_times(-ke, Q), dual_sub(dual_times(ke * km, Q), dual_times(m, k0)), dual_times(-ke, k0), k0},
        {dual_times(m, k0), dual_times(km, slope), dual_mul(kappa2, k0), none}};
    const struct dual transverse[2][COMPONENTS] = {{dual_times(ke, k0), none, none, dual_mul(kappa2, k1)},
                                                   {none, dual_times(km, k0), dual_mul(kappa2, k1), none}};
    struct dual residual[2][2];
    for (int s = 0; s < 2; s++) {
        for (int i = 0; i < COMPONENTS; i++)
            c->field[s][i].d *= offset;
        for (int row = 0; row < 2; row++)
            residual[row][s] = combine(m ? hybrid[row] : transverse[row], c->field[s]);
    }
    struct dual F =
        dual_sub(dual_mul(residual[0][0], residual[1][1]), dual_mul(residual[0][1], residual[1][0]));
    return (struct sample){F.v, F.d, c->scale + 2 * k.log};
}

static void evaluate(const struct function *function, const struct chart *chart, size_t n,
                     const double complex *x, unsigned want, struct sample *out)
{
    const struct fiber *fiber = function->fiber;
    for (size_t i = 0; i < n; i++) {
        double complex offset = chart->logarithmic ? cexp(x[i]) : chart->origin - function->branch + x[i];
        double complex t = chart->logarithmic ? x[i] : log_near(offset, chart->theta);
        struct carrier c = {.m = abs(fiber->m), .k = fiber->k, .z = {chart_z(chart, x[i]), 1}};
        start_in_core(&c, fiber->layer, decay_squared(fiber, fiber->layer, offset), want & WANT_VALUE);
        for (const struct layer *layer = fiber->layer + 1; layer < fiber->layer + fiber->layers; layer++) {
            orthonormalise(&c, layer[-1].radius);
            cross_layer(&c, layer, decay_squared(fiber, layer, offset));
        }
        out[i] = match_background(&c, &fiber->layer[fiber->layers], offset, t);
        if (!chart->logarithmic)
            out[i].df = quotient(out[i].df, offset);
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
