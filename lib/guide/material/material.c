/* A material's permittivity at a wavelength, and near it. */
#include "guide/material/material.h"

#include <gsl/gsl_interp.h>

/* |d log k / d log λ| on the steepest absorption edge that we allow for. */
#define STEEPEST_K 100.0

/*
 * The step in relative frequency for d²ε/ds², which is a five-point difference of exact slopes. It is good to
 * 1e-11, or to 1e-6 within a thousandth of a resonance.
 */
#define SHIFT 2e-5

static double secant(const struct curve *curve, size_t i)
{
    return (curve->value[i + 1] - curve->value[i]) / (curve->wavelength[i + 1] - curve->wavelength[i]);
}

/*
 * The slope at row i: the parabola's through three rows, but at most twice either secant, and 0 at an
 * extremum.
 */
static double steffen_slope(const struct curve *curve, size_t i)
{
    if (i == 0 || i == curve->count - 1)
        return secant(curve, i ? i - 1 : 0);
    const double *x = curve->wavelength + i;
    double left = secant(curve, i - 1), right = secant(curve, i);
    double parabola = (left * (x[1] - x[0]) + right * (x[0] - x[-1])) / (x[1] - x[-1]);
    return (copysign(1, left) + copysign(1, right)) *
           smaller(smaller(fabs(left), fabs(right)), fabs(parabola) / 2);
}

/*
 * Steffen's cubic (Astron. Astrophys. 239, 443, 1990) is monotonic between rows, so k stays zero between
 * zeros and never turns negative. GSL has it too, but aborts the caller's program if it cannot allocate its
 * tables.
 */
static double curve_at(const struct curve *curve, double wavelength)
{
    if (curve->count < 2)
        return curve->count ? curve->value[0] : 0;
    const double *x = curve->wavelength, *y = curve->value;
    double at = smaller(larger(wavelength, x[0]), x[curve->count - 1]);
    size_t i = gsl_interp_bsearch(x, at, 0, curve->count - 1);
    double t = (at - x[i]) / (x[i + 1] - x[i]), mean = secant(curve, i);
    double first = steffen_slope(curve, i), second = steffen_slope(curve, i + 1);
    double slope = first + t * (3 * mean - 2 * first - second + t * (first + second - 2 * mean));
    double value = at == x[i + 1] ? y[i + 1] : y[i] + (at - x[i]) * slope;
    /* Rounding must not overshoot. */
    return smaller(larger(value, smaller(y[i], y[i + 1])), larger(y[i], y[i + 1]));
}

/* A wavelength worked out from k may miss the end of a range by rounding. */
static bool is_within(double wavelength, double shortest, double longest)
{
    return wavelength >= shortest * (1 - 4 * DBL_EPSILON) && wavelength <= longest * (1 + 4 * DBL_EPSILON);
}

bool material_lacks_k(const struct material *material, double wavelength)
{
    const struct curve *k = &material->k;
    return k->wavelength &&
           !(k->count && is_within(wavelength, k->wavelength[0], k->wavelength[k->count - 1]));
}

/* ε from the formula if there is one, and from these values of the tables. */
static struct dual permittivity(const struct material *material, struct dual wavelength, struct dual n,
                                struct dual k)
{
    if (material->formula.number) {
        struct dual squared = formula_permittivity(&material->formula, wavelength);
        if (k.v == 0 && k.d == 0)
            return squared;
        n.v = csqrt(squared.v);
        n.d = quotient(squared.d, 2 * n.v);
    }
    n = dual_add(n, dual_times(I, k));
    return dual_mul(n, n);
}

static struct local_material local_values(const struct material *material, double wavelength)
{
    struct local_material local = {.material = material, .wavelength = wavelength};
    local.value[0] = curve_at(&material->n, wavelength);
    local.value[1] = material_lacks_k(material, wavelength) ? 0 : curve_at(&material->k, wavelength);
    local.eps = permittivity(material, (struct dual){wavelength, 0}, (struct dual){local.value[0], 0},
                             (struct dual){local.value[1], 0})
                    .v;
    return local;
}

/* dε/ds at 1 + s times the frequency. */
static double complex rate_at(const struct local_material *local, double shift)
{
    double L = local->wavelength / (1 + shift), step = L - local->wavelength;
    struct dual wavelength = {L, -L / (1 + shift)}, table[2];
    for (int part = 0; part < 2; part++) {
        const double *d = local->trend[part].derivative;
        table[part] = (struct dual){local->value[part] + step * (d[0] + step / 2 * d[1]),
                                    (d[0] + step * d[1]) * wavelength.d};
    }
    return permittivity(local->material, wavelength, table[0], table[1]).d;
}

struct local_material material_localise(const struct material *material, double wavelength)
{
    if (!material)
        return (struct local_material){0};
    struct local_material local = local_values(material, wavelength);
    local.index = csqrt(local.eps);
    for (int part = 0; part < 2; part++) {
        const struct curve *c = part ? &material->k : &material->n;
        if (!c->count || (part && material_lacks_k(material, wavelength)))
            continue;
        local.tabulated = true;
        local.trend[part] = trend_at(c->wavelength, c->value, c->unit, c->count, wavelength);
        /* However coarse its table, a small k cannot change by much. */
        for (int d = 0; d < 2 && part; d++)
            if (local.value[1] * pow(STEEPEST_K / wavelength, d + 1) < local.trend[1].error[d]) {
                local.trend[1].error[d] = local.value[1] * pow(STEEPEST_K / wavelength, d + 1);
                local.trend[1].derivative[d] = 0;
            }
    }
    local.change[0] = rate_at(&local, 0);
    local.change[1] = (8 * (rate_at(&local, SHIFT) - rate_at(&local, -SHIFT)) - rate_at(&local, 2 * SHIFT) +
                       rate_at(&local, -2 * SHIFT)) /
                      (12 * SHIFT);
    return local;
}

bool material_permittivity(const struct material *material, double wavelength, double complex *eps,
                           struct complaint *complaint)
{
    if (!is_within(wavelength, material->shortest, material->longest))
        return complain(complaint, "the wavelength %.10g um is outside the data's range, %.10g to %.10g um",
                        wavelength, material->shortest, material->longest);
    *eps = local_values(material, smaller(larger(wavelength, material->shortest), material->longest)).eps;
    return is_finite(*eps) || complain(complaint, "the formula has no finite value at %.10g um", wavelength);
}
