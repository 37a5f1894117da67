/*
 * With k = k₀(1 + s), dz/ds = −(∂F/∂s)/(∂F/∂z) comes from the relation's own derivatives. The second
 * derivative is a central difference of that at two spacings, whose disagreement is its error.
 */
#include "optics/dispersion.h"

#include "function/wave.h"

/* Spacings in s. At the first, truncation and rounding are both near 1e-12; cutoffs and crossings need less.
 */
#define FIRST_STEP 1e-4
#define LAST_STEP 1e-11

#define GOOD_ENOUGH 1e-9 /* a disagreement, relative to z and its derivatives, that needs no shorter step */
#define NEWTON_STEPS 8

/* A root at one frequency. The chart moves with the branch point, unless it is centred on zero. */
struct station {
    double complex x, rate;  /* and dx/ds */
    double complex z, slope; /* and dz/ds */
    double noise;            /* in the slope */
};

void spectrum_init(struct spectrum *spectrum, const struct function *function, const struct glass *glass)
{
    int layers = function->fiber->layers;
    spectrum->function = function;
    spectrum->core_follows = glass->core_follows;
    for (int i = 0; i <= layers; i++) {
        const struct material *material = i < layers ? glass->layer[i] : glass->background;
        int same = 0;
        while (same < i && spectrum->medium[same].material != material)
            same++;
        spectrum->medium[i] =
            same < i ? spectrum->medium[same] : material_localise(material, glass->wavelength);
    }
}

static void retune(const struct spectrum *spectrum, double shift, struct fiber *fiber, struct rates *rates)
{
    fiber_copy(fiber, spectrum->function->fiber);
    rates->k = fiber->k;
    rates->beta2 = 0;
    fiber->k *= 1 + shift;
    for (int i = 0; i <= fiber->layers; i++) {
        struct dual change = material_change(&spectrum->medium[spectrum->core_follows ? 1 : i], shift);
        fiber->layer[i].eps += change.v;
        rates->eps[i] = change.d;
    }
}

/* Newton's method from x, until its steps stop shrinking. The noise is infinite if they never did shrink. */
static struct station follow(const struct spectrum *spectrum, struct chart chart, double shift,
                             double complex x)
{
    struct fiber fiber;
    struct rates rates;
    struct wave wave;
    struct station at = {.noise = INFINITY};
    retune(spectrum, shift, &fiber, &rates);
    const struct layer *outside = &fiber.layer[fiber.layers];
    chart.origin = chart.origin == 0 ? 0 : fiber.k * fiber.k * (outside->eps * outside->mu);
    double last = INFINITY;
    for (int i = 0; i < NEWTON_STEPS; i++) {
        wave_at(&wave, &fiber, &chart, x, NULL);
        struct dual in_x = cylinder_relation(&wave, false).f;
        double complex z_in_x = wave.beta2.d, step = quotient(in_x.v, in_x.d), before = at.slope;
        wave_at(&wave, &fiber, &chart, x, &rates);
        at.x = x - step;
        at.rate = -quotient(cylinder_relation(&wave, false).f.d, in_x.d);
        at.z = wave.beta2.v - z_in_x * step;
        at.slope = wave.beta2.d + z_in_x * at.rate;
        double rounding =
            4 * DBL_EPSILON * (magnitude(x) + (chart.logarithmic ? 1 : spectrum->function->span));
        if (last <= rounding || magnitude(step) > last / 4) {
            if (magnitude(step) <= 1e8 * rounding)
                at.noise = magnitude(at.slope - before) +
                           4 * DBL_EPSILON * (magnitude(at.slope) + magnitude(wave.beta2.d));
            break;
        }
        last = magnitude(step);
        x = at.x + (last <= rounding ? rounding / 4 : 0); /* a second point, to show the noise */
    }
    return at;
}

/* d²z/ds² from the slopes at ±step and ±2·step. Returns its error. */
static double difference(const struct spectrum *spectrum, struct chart chart, const struct station *centre,
                         double step, double complex *bend)
{
    double complex estimate[2];
    double error = 0;
    for (int i = 0; i < 2; i++) {
        double h = (i + 1) * step;
        struct station up = follow(spectrum, chart, h, centre->x + h * centre->rate);
        struct station down = follow(spectrum, chart, -h, centre->x - h * centre->rate);
        estimate[i] = (up.slope - down.slope) / (2 * h);
        /* Had a step landed on another root, the slopes would not add up to the rise. */
        double complex rise = (up.slope + 4 * centre->slope + down.slope) * (h / 3);
        double rounding = 64 * DBL_EPSILON * (magnitude(centre->z) + spectrum->function->span);
        error += (up.noise + down.noise + larger(magnitude(up.z - down.z - rise) - rounding, 0) / h) / h;
    }
    *bend = estimate[0] + (estimate[0] - estimate[1]) / 3;
    return error + magnitude(estimate[0] - estimate[1]) / 3;
}

static double second_derivative(const struct spectrum *spectrum, struct chart chart,
                                const struct station *centre, double complex *bend)
{
    double best = INFINITY, step = FIRST_STEP, size = magnitude(centre->z) + magnitude(centre->slope);
    *bend = NAN;
    while (step > LAST_STEP && !(best < GOOD_ENOUGH * (size + magnitude(*bend)))) {
        double complex value;
        double error = difference(spectrum, chart, centre, step, &value);
        if (error < best) {
            best = error;
            *bend = value;
        } else if (best < 1e-6 * size) {
            break; /* rounding has taken over */
        }
        step /= 8;
    }
    return best;
}

/* Each error in a table's derivatives, times the change in β that a change in its n or k makes. */
static void add_table_errors(const struct spectrum *spectrum, const struct chart *chart, double complex x,
                             double complex beta, struct dispersion *result)
{
    const struct fiber *fiber = spectrum->function->fiber;
    double k = creal(fiber->k);
    for (int i = spectrum->core_follows; i <= fiber->layers; i++) {
        const struct local_material *medium = &spectrum->medium[i];
        if (!medium->tabulated)
            continue;
        struct rates rates = {0};
        struct wave wave;
        rates.eps[i] = rates.eps[spectrum->core_follows ? 0 : i] = 2 * medium->index;
        wave_at(&wave, fiber, chart, x, &rates);
        double complex moved = root_rate(fiber, chart, x, &rates) * (chart->logarithmic ? cexp(x) : 1);
        double complex per_index = (wave.beta2.d + moved) / (2 * beta);
        for (int part = 0; part < 2; part++) {
            double weight = fabs(part ? cimag(per_index) : creal(per_index)), L = medium->wavelength;
            const double *error = medium->trend[part].error;
            if (weight > 0) {
                result->table_error[0] += weight * L * error[0] / k;
                result->table_error[1] += weight * L * (L * error[1] + 2 * error[0]) / (k * k);
            }
        }
    }
}

struct dispersion mode_dispersion(const struct spectrum *spectrum, const struct root *root, int orders)
{
    const struct function *function = spectrum->function;
    bool centred = magnitude(root->offset) < 2 * magnitude(root->z);
    struct chart chart = {centred && magnitude(root->offset) < 1e-3 * function->span,
                          centred ? function->branch : 0, 1, cimag(root->log_offset)};
    struct station at = follow(spectrum, chart, 0,
                               chart.logarithmic ? root->log_offset
                               : centred         ? root->offset
                                                 : root->z);

    /* From z = β²: z′ = 2ββ′ and z″ = 2β′² + 2ββ″. Near z = 0 the rounding of z itself counts. */
    double complex beta = csqrt(at.z + CMPLX(0, 0)), bend = NAN;
    beta = creal(beta * conj(csqrt(root->z + CMPLX(0, 0)))) < 0 ? -beta : beta;
    double complex slope = at.slope / (2 * beta);
    double k = creal(function->fiber->k), blur = DBL_EPSILON * function->span / magnitude(at.z);
    double slope_error = at.noise / magnitude(2 * beta) + blur * magnitude(slope);
    double bend_error = orders > 1 ? second_derivative(spectrum, chart, &at, &bend) : INFINITY;
    struct dispersion result = {
        {slope / k, (bend / 2 - slope * slope) / (beta * k * k)},
        {slope_error / k, (bend_error / 2 + 2 * magnitude(slope) * slope_error) / (magnitude(beta) * k * k)},
        {0, 0}};
    add_table_errors(spectrum, &chart, at.x, beta, &result);
    return result;
}
