/* Follows the root to six nearby frequencies, and differentiates by finite differences. */
#include "optics/dispersion.h"

#define SIDE 3 /* points on each side of the centre */

/* Relative steps in k. The first balances truncation against rounding; a mode near cutoff needs a shorter
 * one. */
#define FIRST_STEP 3e-3
#define LAST_STEP 1e-8

struct track {
    const struct fiber *fiber;
    const struct glass *glass;
    const struct root *root;
    bool logarithmic; /* what we extrapolate: log(β² − b), or β² less the densest layer's k²εμ */
    int densest;
    double at[3]; /* the centre, and the last two points reached */
    double complex value[3];
    int known;
};

/* The fiber at k(1 + shift). */
static void retune(const struct track *t, double shift, struct fiber *fiber)
{
    const struct glass *glass = t->glass;
    fiber_copy(fiber, t->fiber);
    fiber->k *= 1 + shift;
    for (int i = 0; i <= fiber->layers; i++) {
        const struct material *material = i < fiber->layers ? glass->layer[i] : glass->background;
        if (material)
            fiber->layer[i].eps +=
                material_near(material, glass->wavelength, glass->wavelength / (1 + shift)) -
                material_near(material, glass->wavelength, glass->wavelength);
    }
    if (glass->core_follows)
        fiber->layer[0].eps += fiber->layer[1].eps - t->fiber->layer[1].eps;
}

static double complex contrast(const struct fiber *fiber, int layer)
{
    const struct layer *in = &fiber->layer[layer], *out = &fiber->layer[fiber->layers];
    return fiber->k * fiber->k * (in->eps * in->mu - out->eps * out->mu);
}

static double complex tracked(const struct track *t, const struct fiber *fiber, const struct root *root)
{
    return t->logarithmic ? root->log_offset : root->offset - contrast(fiber, t->densest);
}

static double complex extrapolate(const struct track *t, double shift)
{
    double complex sum = 0;
    for (int i = 0; i < t->known; i++) {
        double weight = 1;
        for (int j = 0; j < t->known; j++)
            weight *= j == i ? 1 : (shift - t->at[j]) / (t->at[i] - t->at[j]);
        sum += weight * t->value[i];
    }
    return sum;
}

/* β² − b at k(1 + shift), or NaN. */
static double complex follow(struct track *t, double shift)
{
    struct fiber fiber;
    retune(t, shift, &fiber);
    struct function *function = modes_function(&fiber);
    if (!function)
        return NAN;
    double complex guess = extrapolate(t, shift);
    struct root root = root_at_log(
        function,
        t->logarithmic ? guess : log_near(guess + contrast(&fiber, t->densest), cimag(t->root->log_offset)));
    struct search search = {.function = function};
    root.order = t->root->order;
    function->cut = cimag(t->root->log_offset) - PI; /* the mode may cross the cut that it was found beside */
    search_polish(&search, &root, 1, NULL);
    search_free(&search);
    function_free(function);
    if (isnan(root.error))
        return NAN;
    int slot = t->known < 3 ? t->known++ : 1 + (fabs(t->at[2]) < fabs(t->at[1]));
    t->at[slot] = shift;
    t->value[slot] = tracked(t, &fiber, &root);
    return root.offset;
}

/* A derivative with respect to the shift, and how far the five-point formula differs from the seven-point
 * one. */
struct estimate {
    double complex value;
    double doubt;
};

static void differentiate(const double complex *rise_up, const double complex *rise_down, double step,
                          struct estimate *best)
{
    static const double weights[2][2][SIDE] = {{{3.0 / 4, -3.0 / 20, 1.0 / 60}, {2.0 / 3, -1.0 / 12, 0}},
                                               {{3.0 / 2, -3.0 / 20, 1.0 / 90}, {4.0 / 3, -1.0 / 12, 0}}};
    for (int order = 0; order < 2; order++) {
        double complex fine = 0, coarse = 0;
        for (int i = 0; i < SIDE; i++) {
            double complex pair =
                (rise_up[i] + (order ? 1 : -1) * rise_down[i]) / (order ? step * step : step);
            fine += weights[order][0][i] * pair;
            coarse += weights[order][1][i] * pair;
        }
        if (magnitude(fine - coarse) < best[order].doubt)
            best[order] = (struct estimate){fine, magnitude(fine - coarse)};
    }
}

static void differentiate_offset(struct track *t, double size, struct estimate *best)
{
    double step = FIRST_STEP;
    while (step > LAST_STEP && !(best[0].doubt + best[1].doubt < 1e-8 * size)) {
        double complex rise[2][SIDE];
        t->known = 1;
        /* Two short steps first, so that the long ones start near enough to tell close modes apart. */
        bool lost = isnan(creal(follow(t, step / 4e4))) || isnan(creal(follow(t, -step / 200)));
        for (int i = 0; i < 2 * SIDE && !lost; i++) {
            int distance = 1 + i / 2;
            rise[i % 2][i / 2] = follow(t, (i % 2 ? -step : step) * distance) - t->root->offset;
            lost = isnan(creal(rise[i % 2][i / 2]));
        }
        if (!lost)
            differentiate(rise[0], rise[1], step, best);
        step /= 6;
    }
}

static void differentiate_branch(const struct track *t, struct estimate *best)
{
    double complex b[2 * SIDE + 1], rise[2][SIDE];
    for (int i = -SIDE; i <= SIDE; i++) {
        struct fiber fiber;
        retune(t, i * FIRST_STEP / 2, &fiber);
        b[SIDE + i] = fiber.k * fiber.k * fiber.layer[fiber.layers].eps * fiber.layer[fiber.layers].mu;
    }
    for (int i = 0; i < SIDE; i++) {
        rise[0][i] = b[SIDE + 1 + i] - b[SIDE];
        rise[1][i] = b[SIDE - 1 - i] - b[SIDE];
    }
    differentiate(rise[0], rise[1], FIRST_STEP / 2, best);
}

void mode_dispersion(const struct fiber *fiber, const struct glass *glass, const struct root *root,
                     double *first, double *second)
{
    struct track t = {.fiber = fiber, .glass = glass, .root = root};
    for (int i = 1; i < fiber->layers; i++)
        t.densest = creal(contrast(fiber, i)) > creal(contrast(fiber, t.densest)) ? i : t.densest;
    double span = magnitude(contrast(fiber, t.densest)), size = magnitude(root->z), k = creal(fiber->k);
    t.logarithmic = magnitude(root->offset) < 0.1 * span;
    t.value[0] = tracked(&t, fiber, root);

    struct estimate offset[2] = {{0, INFINITY}, {0, INFINITY}}, branch[2] = {{0, INFINITY}, {0, INFINITY}};
    if (magnitude(root->offset) < 1e-40 * span) /* such a mode is a plane wave in the background */
        offset[0].doubt = offset[1].doubt = 0;
    differentiate_offset(&t, size, offset);
    differentiate_branch(&t, branch);

    /* From z = β²: z′ = 2ββ′ and z″ = 2β′² + 2ββ″. */
    double complex beta = csqrt(root->z + CMPLX(0, 0)),
                   slope = (offset[0].value + branch[0].value) / (2 * beta);
    double complex bend = ((offset[1].value + branch[1].value) / 2 - slope * slope) / beta;
    /* The doubts are those of the cruder formula, and far exceed the errors. */
    *first = offset[0].doubt <= 1e-6 * (size + magnitude(offset[0].value)) ? creal(slope) / k : NAN;
    *second = offset[1].doubt <= 1e-7 * size + 1e-4 * magnitude(bend * beta) ? creal(bend) / (k * k) : NAN;
}
