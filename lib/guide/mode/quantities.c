#include "guide/mode/quantities.h"

#include "base/number.h"
#include "roots/truncated/truncation.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define LIGHT_SPEED 299792458.0 /* m/s */
#define NS_PER_KM (1e12 / LIGHT_SPEED)

/*
 * What modeinfo(1) promises, as shares of the value. Dispersion passes through zero, so it has a floor too.
 */
#define GROUP_TOLERANCE 1e-8
#define DISPERSION_TOLERANCE 1e-5
#define DISPERSION_FLOOR 1e-8 /* of |β|/k² */
#define TABLE_GROUP_TOLERANCE 0.01
#define TABLE_DISPERSION_TOLERANCE 0.05
#define TABLE_DISPERSION_FLOOR 0.5 /* ps/(nm·km) */

void quantities_warn(struct quantities *q, const char *text)
{
    if (q->warnings < MOST_WARNINGS)
        q->warning[q->warnings++] = text;
}

void describer_init(struct describer *d, const struct function *function,
                    const struct guide_materials *made_of, bool micrometres, unsigned asked, double lowest)
{
    asked &= ~(micrometres ? 0U : ASK_DISPERSION);
    asked |= asked & ASK_LOSS && guide_of(function)->loss == ACTIVE ? ASK_POWER : 0;
    asked |= asked & ASK_CUTOFF_WAVELENGTH ? ASK_FAMILY : 0;
    *d = (struct describer){function, micrometres, .request = {asked, made_of, .lowest = lowest}};
}

void describer_free(struct describer *d)
{
    if (d->mode)
        d->mode->type->free(d->mode);
}

static void spell_label(char *label, const char *family, int order, int radial)
{
    char digits[NUMBER_BYTES];
    char *end = stpcpy(label, family);
    format_real(digits, order);
    end = stpcpy(stpcpy(end, digits), "_");
    format_real(digits, radial);
    stpcpy(end, digits);
}

static void spell_labels(const struct guide *guide, struct quantities *q)
{
    int m = guide->geometry->of_circles ? q->name.m : abs(guide->m), scalar = scalar_order(q->name.family, m);
    if (q->name.family == TEM)
        snprintf(q->label, sizeof q->label, "TEM");
    else if (q->name.radial && guide->geometry->flat)
        snprintf(q->label, sizeof q->label, "%s%d", family_names[q->name.family], q->name.radial - 1);
    else if (q->name.radial)
        spell_label(q->label, family_names[q->name.family], m, q->name.radial);
    if (q->name.scalar_radial && !guide->polarisation && scalar >= 0)
        spell_label(q->lp_label, "LP", scalar, q->name.scalar_radial);
}

bool describe_name(struct describer *d, const struct root *root, int place, struct quantities *q)
{
    *q = (struct quantities){.warnings = 0};
    q->loss = q->group_index = q->dispersion = q->core_fraction = q->area = q->cutoff_v = q->q_factor = NAN;
    q->v_number = q->b_normalised = q->diameter = q->propagation_length = q->group_delay = NAN;
    q->resonance_wavelength = q->cutoff_wavelength = NAN;
    if (!d->mode && !(d->mode = guide_of(d->function)->type->mode_new(d->function, &d->request)))
        return false;
    bool simple = is_simple(d->function, root);
    d->is_root = !simple || root_is_true(d->function, root);
    bool ranked = d->request.asked & (ASK_RANK | ASK_CUTOFF),
         needs_fields = ranked || d->request.asked & (ASK_FAMILY | ASK_POWER);
    d->has_fields = false;
    if (d->is_root && simple && !needs_fields)
        return true;
    d->has_fields = d->is_root && simple && d->mode->type->solve(d->mode, root);
    if (!d->has_fields) {
        quantities_warn(
            q,
            !d->is_root
                ? "a row is not a root of its guide to eight digits, so it is not described; run polish first"
            : !simple ? "a multiple root has no one field, so it has no name, group index, dispersion, core "
                        "fraction or area"
                      : "the fields of a root cannot be found, so it has no name, core fraction or area");
        return true;
    }
    if (!ranked && !(d->request.asked & ASK_FAMILY))
        return true;
    if (!d->mode->type->name(d->mode, root, place, &q->name))
        return false;
    d->place = d->mode->place;
    if (d->mode->unranked && ranked)
        quantities_warn(q,
                        "the modes above this one cannot all be found and named, so it has no rank or label");
    spell_labels(guide_of(d->function), q);
    return true;
}

/* Im β for the direction in which the mode decays, or in a guide with gain, in which its power flows. */
static double attenuation(const struct guide *guide, const struct root *root, double power,
                          struct quantities *q)
{
    double along = cimag(csqrt(root->z + CMPLX(0, 0))), theta = cimag(root->log_offset);
    if (theta > PI || (theta == PI && cimag(root->offset) < 0)) {
        quantities_warn(
            q,
            "on this sheet the field outside is an incoming wave that grows, so the loss has the wrong sign; "
            "give singularities cut=leaky for the modes that radiate");
        return along;
    }
    if (theta < -PI)
        return along;
    return guide->loss != ACTIVE || creal(root->z) < 0 ? fabs(along) : power < 0 ? -along : along;
}

/* Drops the digits after the first uncertain one. */
static double rounded(double x, double error)
{
    if (!(error > 1e-12 * fabs(x)))
        return x;
    double scale = pow(10, 1 - floor(log10(error)));
    return scale >= 1 ? rint(x * scale) / scale : rint(x * scale) * rint(1 / scale);
}

static void set_dispersion(struct describer *d, const struct root *root, struct quantities *q)
{
    struct dispersion s = d->mode->type->dispersion(d->mode, root, d->request.asked & ASK_DISPERSION ? 2 : 1);
    double k = creal(guide_of(d->function)->k), size = magnitude(s.derivative[0]);
    if (!(d->request.asked & ASK_GROUP))
        q->group_index = NAN;
    else if (!(s.error[0] <= GROUP_TOLERANCE * size))
        quantities_warn(q,
                        "group_index is empty where rounding leaves under eight digits: at cutoff, or beside "
                        "another mode");
    else if (!(s.table_error[0] <= TABLE_GROUP_TOLERANCE * size))
        quantities_warn(
            q, "group_index is empty because a material's table has too few rows or digits for its slope");
    else
        q->group_index = rounded(creal(s.derivative[0]), s.table_error[0]);
    q->group_delay = rounded(q->group_index * NS_PER_KM, s.table_error[0] * NS_PER_KM);
    if (!(d->request.asked & ASK_DISPERSION))
        return;

    /* D = d(n_g/c)/dλ with dk/dλ = −k²/2π; a second per metre and micrometre is 1e12 ps/(nm·km). */
    double to_d = k * k / (2 * PI) / LIGHT_SPEED * 1e12, D = -to_d * creal(s.derivative[1]);
    double floor = DISPERSION_FLOOR * sqrt(magnitude(root->z)) / (k * k);
    if (!(s.error[1] <= DISPERSION_TOLERANCE * magnitude(s.derivative[1]) + floor))
        quantities_warn(q,
                        "dispersion_ps_nm_km is empty where rounding leaves under five digits: at cutoff, or "
                        "beside another mode");
    else if (!(to_d * s.table_error[1] <=
               larger(TABLE_DISPERSION_TOLERANCE * fabs(D), TABLE_DISPERSION_FLOOR)))
        quantities_warn(
            q, "dispersion_ps_nm_km is empty because a material's table has too few rows or digits for a "
               "second derivative; use a formula");
    else
        q->dispersion = rounded(D, to_d * s.table_error[1]);
}

void describe_numbers(struct describer *d, const struct root *root, struct quantities *q)
{
    const struct guide *guide = guide_of(d->function);
    struct power power = NO_POWER;
    if (!d->is_root)
        return;
    if (d->has_fields && d->request.asked & ASK_POWER)
        power = d->mode->type->power(d->mode);
    if (!power.finished)
        quantities_warn(
            q, "a field oscillates too often to integrate, so core_fraction, area_eff and mfd are empty");
    q->core_fraction = power.core_fraction;
    q->area = power.area;
    q->diameter = power.diameter;
    d->mode->type->describe(d->mode, root, q);
    if (guide->unknown == WAVENUMBER && cimag(root->z) != 0)
        q->q_factor = creal(root->z) / (-2 * cimag(root->z));
    if (guide->unknown == WAVENUMBER)
        q->resonance_wavelength = 2 * PI / creal(root->z);
    if (guide->unknown != BETA_SQUARED)
        return;
    struct root refined = *root; /* it may have been stored before its leakage had digits */
    if (d->request.asked & ASK_LOSS)
        d->function->type->refine(d->function, &refined);
    double decay = !(d->request.asked & ASK_LOSS) ? NAN : attenuation(guide, &refined, power.total, q);
    q->loss = d->micrometres ? 20 / log(10) * 1e6 * decay : NAN;
    q->propagation_length = isfinite(1 / decay) ? 1 / (2 * decay) : NAN;
    if (is_simple(d->function, root) && d->request.asked & (ASK_GROUP | ASK_DISPERSION))
        set_dispersion(d, root, q);
}
