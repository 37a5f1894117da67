#include "guide/mode/quantities.h"

#include "base/number.h"
#include "guide/mode/chromatic.h"
#include "roots/truncated/truncation.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define NO_BEND_LOSS 1e-20 /* dB/m; no error in so small a loss matters */
#define WIDEST_BEND 1e9    /* µm; a warning names no larger radius */

#define NEEDS_UNITS (ASK_DISPERSION | ASK_HIGHER_DISPERSION | ASK_KERR | ASK_BEND | ASK_SPACING)

void describer_init(struct describer *d, const struct function *function,
                    const struct guide_materials *made_of, bool micrometres, unsigned asked, double lowest)
{
    asked |= asked & ASK_HIGHER_DISPERSION ? ASK_DISPERSION : 0;
    asked &= ~(micrometres ? 0U : NEEDS_UNITS);
    asked |= asked & ASK_LOSS && guide_of(function)->loss == ACTIVE ? ASK_POWER : 0;
    asked |= asked & ASK_CUTOFF_WAVELENGTH ? ASK_FAMILY : 0;
    asked |=
        asked & (ASK_HIGHER_DISPERSION | ASK_SPACING) && guide_of(function)->type->factor ? ASK_FAMILY : 0;
    *d = (struct describer){function, micrometres, .request = {asked, made_of, .lowest = lowest}};
}

void describer_free(struct describer *d)
{
    if (d->mode)
        d->mode->type->free(d->mode);
    free(d->fractions);
}

static void spell_label(char *label, const char *family, int order, int radial)
{
    char text[2 * NUMBER_BYTES], *end = stpcpy(text, family);
    end += format_real(end, order);
    *end++ = '_';
    end += format_real(end, radial);
    memcpy(label, text, (size_t)(end - text) + 1);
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

static bool clear_fractions(struct describer *d, struct quantities *q)
{
    int media = guide_of(d->function)->media;
    q->fractions = d->fractions = d->fractions ? d->fractions : malloc((size_t)media * sizeof *d->fractions);
    for (int i = 0; i < media && q->fractions; i++)
        q->fractions[i] = NAN;
    return q->fractions;
}

bool describe_name(struct describer *d, const struct root *root, int place, struct quantities *q)
{
    *q = (struct quantities){.warnings = 0};
    q->loss = q->group_index = q->dispersion = q->core_fraction = q->area = q->cutoff_v = q->q_factor = NAN;
    q->v_number = q->b_normalised = q->diameter = q->propagation_length = q->group_delay = NAN;
    q->resonance_wavelength = q->cutoff_wavelength = q->mode_volume = q->free_spectral_range = NAN;
    q->beta2 = q->beta3 = q->beta4 = q->dispersion_slope = q->kerr_coefficient = q->bend_loss = NAN;
    q->bend = (struct bend_law){NAN, NAN, NAN, false};
    if (d->request.asked & ASK_FRACTIONS && !clear_fractions(d, q))
        return false;
    if (!d->mode && !(d->mode = guide_of(d->function)->type->mode_new(d->function, &d->request)))
        return false;
    bool simple = is_simple(d->function, root);
    d->is_root = !simple || (d->mode->type->is_root ? d->mode->type->is_root(d->mode, root)
                                                    : root_is_true(d->function, root));
    bool ranked = d->request.asked & (ASK_RANK | ASK_CUTOFF),
         needs_fields = ranked || d->request.asked & (ASK_FAMILY | ASK_POWER | ASK_FRACTIONS | ASK_KERR |
                                                      ASK_BEND | ASK_VOLUME);
    if (d->is_root && simple && !needs_fields)
        return true;
    q->has_fields = d->is_root && simple && d->mode->type->solve(d->mode, root);
    if (!q->has_fields) {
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
    double along = cimag(square_root(root->z + CMPLX(0, 0))), theta = cimag(root->log_offset);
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

void describe_bend(double radius, struct quantities *q)
{
    q->bend_loss = 10 / log(10) * 1e6 * exp(q->bend.log_factor - q->bend.rate * radius) / sqrt(radius);
    if (!(radius < q->bend.least_radius) || (q->bend_loss < NO_BEND_LOSS && !q->bend.clad))
        return;
    q->bend_loss = q->bend.clad ? NAN : q->bend_loss;
    if (q->tight_bend[0])
        return;
    snprintf(
        q->tight_bend, sizeof q->tight_bend,
        q->bend.clad
            ? "bend_loss_db_per_m of %s is empty under %.3g mm, where it radiates into a cladding that is "
              "given as a layer; make the cladding the background"
            : "for %s a bend under %.3g mm is too tight for the asymptotic formula, so bend_loss_db_per_m "
              "may be off by more than a factor of two",
        q->label[0] ? q->label : "a mode", smaller(q->bend.least_radius, WIDEST_BEND) / 1000);
    quantities_warn(q, q->tight_bend);
}

void describe_numbers(struct describer *d, const struct root *root, struct quantities *q)
{
    const struct guide *guide = guide_of(d->function);
    struct power power = NO_POWER;
    if (!d->is_root)
        return;
    if (q->has_fields && d->request.asked & ASK_POWER)
        power = d->mode->type->power(d->mode);
    if (!power.finished)
        quantities_warn(
            q, "a field oscillates too often to integrate, so core_fraction, area_eff and mfd are empty");
    q->core_fraction = power.core_fraction;
    q->area = power.area;
    q->diameter = power.diameter;
    d->mode->type->describe(d->mode, root, q);
    struct root refined = *root; /* it may have been stored before its leakage had digits */
    if (guide->unknown == WAVENUMBER || (guide->unknown == BETA_SQUARED && d->request.asked & ASK_LOSS))
        d->function->type->refine(d->function, &refined);
    if (guide->unknown == WAVENUMBER && cimag(refined.z) != 0)
        q->q_factor = creal(root->z) / (-2 * cimag(refined.z));
    if (guide->unknown == WAVENUMBER)
        q->resonance_wavelength = 2 * PI / creal(root->z);
    if (guide->unknown != BETA_SQUARED)
        return;
    double decay = !(d->request.asked & ASK_LOSS) ? NAN : attenuation(guide, &refined, power.total, q);
    q->loss = d->micrometres ? 20 / log(10) * 1e6 * decay : NAN;
    q->propagation_length = isfinite(1 / decay) ? 1 / (2 * decay) : NAN;
    if (is_simple(d->function, root) && d->request.asked & (ASK_GROUP | ASK_DISPERSION))
        set_chromatic(d, root, q);
}
