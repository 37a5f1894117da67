/* A material's permittivity at a wavelength, and near it. */
#include "guide/material/material.h"

/* |d log k / d log λ| on the steepest absorption edge that we allow for. */
#define STEEPEST_K 100.0

/*
 * The step in relative frequency for d²ε/ds², which is a five-point difference of exact slopes. It is good to
 * 1e-11, or to 1e-6 within a thousandth of a resonance.
 */
#define SHIFT 2e-5

/* A wavelength worked out from k may miss the end of a range by rounding. */
static bool is_within(double wavelength, double shortest, double longest)
{
    return wavelength >= shortest * (1 - 4 * DBL_EPSILON) && wavelength <= longest * (1 + 4 * DBL_EPSILON);
}

/* Whether the file has a table of k that does not reach this wavelength. k is then taken as 0. */
static bool material_lacks_k(const struct material *material, double wavelength)
{
    const struct curve *k = &material->k;
    return k->wavelength &&
           !(k->count && is_within(wavelength, k->wavelength[0], k->wavelength[k->count - 1]));
}

const char *material_caution(const struct material *material, double wavelength)
{
    const struct caution *caution = &material->caution;
    if (material_lacks_k(material, wavelength))
        return "its table of k does not reach this wavelength, so k is taken as 0";
    return wavelength > caution->shortest && wavelength < caution->longest ? caution->text : NULL;
}

void material_free(struct material *material)
{
    curve_free(&material->n);
    curve_free(&material->k);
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
