/*
 * The guide is built again at the frequencies 1 + jh times its own, j = ±1 … ±6, and the root is followed
 * there. The polynomial through the thirteen samples is then differentiated. The samples are of dβ/dk where
 * the relation gives that exactly, and of β itself for a truncated series, whose dβ/dk is a difference
 * already.
 *
 * The last two differences of the samples show their noise, or a cutoff or another mode nearby, or a jump to
 * the wrong root. If they are large, h is made smaller.
 */
#include "guide/mode/higher_dispersion.h"

#include "roots/polish/polish.h"
#include "roots/truncated/converge.h"

#define SAMPLES 13

/* The first h, at which rounding and the polynomial's own error are about equal for a glass. */
#define SLOPE_STEP 5e-3
#define VALUE_STEP 2e-2
#define SHRINK 3
#define TRIES 8
#define GOOD_ENOUGH 1e-6 /* an error, relative to the derivative, that needs no smaller h */

/* Noise of size 1 in the samples gives the nth derivative an error of about NOISE_GAIN^n / hⁿ. */
#define NOISE_GAIN 2.2
#define SAFETY 3
#define TRUNCATION_GAIN 10 /* each derivative multiplies the error of a truncated series by this at most */

#define AT_CUTOFF 1e-6 /* |z − branch| / |z|, below which a guess for z says little about z − branch */

struct follow {
    const struct function *function;
    const struct root *root;
    const struct dispersion *own;
    struct tuner tuner;
    enum polarisation only; /* TE and TM roots can lie very close, so each is followed in its own factor */
    bool of_slope;
    double k;
    double complex beta;
};

/* The samples lie at 0, 1, −1, 2, −2 and so on. */
static double node(int i)
{
    return i % 2 ? (i + 1) / 2.0 : -i / 2.0;
}

/* Makes `value` the last of the divided differences c[0 … i], which are Newton's form of the polynomial. */
static void add_sample(double complex *c, int i, double complex value)
{
    for (int j = 0; j < i; j++)
        value = (value - c[j]) / (node(i) - node(j));
    c[i] = value;
}

/* The polynomial of the first `count` samples, in powers of x − at. */
static void expand(const double complex *c, int count, double at, double complex *taylor)
{
    for (int i = 0; i < SAMPLES; i++)
        taylor[i] = 0;
    for (int j = count - 1; j >= 0; j--)
        for (int i = SAMPLES - 1; i >= 0; i--)
            taylor[i] = taylor[i] * (at - node(j)) + (i ? taylor[i - 1] : c[j]);
}

/* Polishes a guess for z. `last` is the root at the sample before on this side. The error is NaN on failure.
 */
static struct root root_near(const struct function *function, double complex z, const struct root *last)
{
    struct root root = root_at(function, z);
    if (unfolds(function)) {
        double complex offset = z - function->domain.cut.branch;
        bool lost = magnitude(last->offset) < AT_CUTOFF * magnitude(z) &&
                    magnitude(offset - last->offset) > magnitude(last->offset) / 2;
        root = root_at_log(function, lost ? last->log_offset : log_near(offset, cimag(last->log_offset)));
        root.z = magnitude(offset) > magnitude(z) ? z : root.z;
    }
    root.order = 1;
    root.factor = last->factor;
    struct search search = {.function = function};
    if (is_truncated(function))
        root = converge_root(&search, root, 0, &(int){0});
    else
        search_polish(&search, &root, 1, NULL);
    search_free(&search);
    return root;
}

static double complex slope_of(const struct follow *f, const struct function *function,
                               const struct root *root)
{
    const struct mode_request request = {ASK_GROUP, f->tuner.made_of, .lowest = 0};
    struct mode *mode = guide_of(f->function)->type->mode_new(function, &request);
    if (!mode)
        return NAN;
    double complex slope = mode->type->dispersion(mode, root, 1).derivative[0];
    mode->type->free(mode);
    return slope;
}

/* Moves `root` to the frequency 1 + s, where β is near `*beta`, and corrects that. Returns the sample, or
 * NaN. */
static double complex sample_at(const struct follow *f, double s, struct root *root, double complex *beta)
{
    const struct function *whole = f->tuner.at(f->tuner.context, f->k * (1 + s));
    struct function *factor = whole && f->only ? guide_of(whole)->type->factor(whole, f->only) : NULL;
    const struct function *function = factor ? factor : whole;
    double complex sample = NAN;
    if (function)
        *root = root_near(function, *beta * *beta, root);
    if (function && !isnan(root->error)) {
        *beta *= csqrt(root->z / (*beta * *beta));
        sample = f->of_slope ? slope_of(f, function, root) : *beta;
    }
    function_free(factor);
    return sample;
}

/* Fills in the divided differences. The guess for β is its parabola, and x² times a polynomial for the rest.
 */
static bool take_samples(const struct follow *f, double h, double complex *c)
{
    double complex rest[SAMPLES] = {0}, taylor[SAMPLES];
    struct root last[2] = {*f->root, *f->root};
    c[0] = f->of_slope ? f->own->derivative[0] : f->beta;
    for (int i = 1; i < SAMPLES && is_finite(c[i - 1]); i++) {
        double x = node(i), dk = f->k * x * h;
        double complex parabola = f->beta + dk * (f->own->derivative[0] + dk / 2 * f->own->derivative[1]);
        expand(rest, i, x, taylor);
        double complex beta = parabola + x * x * taylor[0];
        add_sample(c, i, sample_at(f, x * h, &last[i % 2], &beta));
        add_sample(rest, i, (beta - parabola) / (x * x));
        if (i == SAMPLES - 1)
            return is_finite(c[i]);
    }
    return false;
}

/* The size of random errors in the samples that would give the divided difference of order n that size. */
static double noise_from(const double complex *c, int n)
{
    return magnitude(c[n]) * pow(tgamma(n + 1), 2) / sqrt(tgamma(2 * n + 1));
}

/* Sets the derivatives of β from the second to the fourth, and their errors. */
static void differentiate(const struct follow *f, double h, const double complex *c,
                          double complex *derivative, double *error)
{
    double complex taylor[SAMPLES];
    double noise =
        larger(larger(noise_from(c, SAMPLES - 1), noise_from(c, SAMPLES - 2)), DBL_EPSILON * magnitude(c[0]));
    double truncation = f->of_slope ? 0 : f->root->error / (2 * magnitude(f->beta));
    expand(c, SAMPLES, 0, taylor);
    for (int i = 0; i < 3; i++) {
        int n = i + (f->of_slope ? 1 : 2);
        derivative[i] = taylor[n] * tgamma(n + 1) / pow(h * f->k, n);
        error[i] =
            (SAFETY * noise * pow(NOISE_GAIN / h, n) + truncation * pow(TRUNCATION_GAIN, n)) / pow(f->k, n);
    }
}

struct higher_dispersion higher_dispersion(const struct function *function, const struct root *root,
                                           enum mode_family family, const struct dispersion *own,
                                           struct tuner tuner)
{
    const struct guide *guide = guide_of(function);
    bool separable =
        guide->type->factor && guide->m == 0 && !guide->polarisation && (family == TE || family == TM);
    struct follow f = {function,
                       root,
                       own,
                       tuner,
                       !separable     ? BOTH_POLARISATIONS
                       : family == TE ? ONLY_TE
                                      : ONLY_TM,
                       !is_truncated(function),
                       creal(guide->k),
                       csqrt(root->z + CMPLX(0, 0))};
    struct higher_dispersion best = {{NAN, NAN}, {INFINITY, INFINITY}};
    for (int tries = 0; tries < TRIES; tries++) {
        double h = (f.of_slope ? SLOPE_STEP : VALUE_STEP) / pow(SHRINK, tries), error[3];
        double complex c[SAMPLES], derivative[3];
        if (!take_samples(&f, h, c))
            continue;
        differentiate(&f, h, c, derivative, error);
        /* The second derivative is known. Any miss in it is taken for an error that each derivative
         * magnifies. */
        double miss = magnitude(derivative[0] - own->derivative[1]) - own->error[1] - own->table_error[1] -
                      1e-9 * (magnitude(own->derivative[0]) / f.k + magnitude(own->derivative[1]));
        bool better = false, good = true;
        for (int i = 0; i < 2; i++) {
            double total = larger(error[i + 1], miss / pow(h * f.k, i + 1));
            if (total < best.error[i]) {
                best.derivative[i] = derivative[i + 1];
                best.error[i] = total;
                better = true;
            }
            good &= best.error[i] < GOOD_ENOUGH * magnitude(best.derivative[i]);
        }
        if (good || (!better && best.error[1] < 1e3 * GOOD_ENOUGH * magnitude(best.derivative[1])))
            break;
    }
    return best;
}
