#include "pipeline/filter/mode_columns.h"

#include "pipeline/filter/rows.h"

#define FRACTION_PLACES 1e6 /* core_fractions has six decimals */

#define NUMBER(member) offsetof(struct quantities, member)

const struct mode_column mode_columns[MODE_COLUMNS] = {
    {COL_LABEL, ASK_RANK, 0},
    {COL_FAMILY, ASK_FAMILY, 0},
    {COL_RADIAL, ASK_RANK, 0},
    {COL_LOSS, ASK_LOSS, NUMBER(loss)},
    {COL_GROUP_INDEX, ASK_GROUP, NUMBER(group_index)},
    {COL_DISPERSION, ASK_DISPERSION, NUMBER(dispersion)},
    {COL_CORE_FRACTION, ASK_POWER, NUMBER(core_fraction)},
    {COL_AREA, ASK_POWER, NUMBER(area)},
    {COL_CUTOFF, ASK_CUTOFF, NUMBER(cutoff_v)},
    {COL_Q_FACTOR, 0, NUMBER(q_factor)},
    {COL_LP_LABEL, ASK_RANK, 0},
    {COL_V_NUMBER, 0, NUMBER(v_number)},
    {COL_B, 0, NUMBER(b_normalised)},
    {COL_MFD, ASK_POWER, NUMBER(diameter)},
    {COL_PROPAGATION_LENGTH, ASK_LOSS, NUMBER(propagation_length)},
    {COL_GROUP_DELAY, ASK_GROUP, NUMBER(group_delay)},
    {COL_RESONANCE_WAVELENGTH, 0, NUMBER(resonance_wavelength)},
    {COL_CUTOFF_WAVELENGTH, ASK_CUTOFF_WAVELENGTH, NUMBER(cutoff_wavelength)},
    {COL_BETA2, ASK_DISPERSION, NUMBER(beta2)},
    {COL_BETA3, ASK_HIGHER_DISPERSION, NUMBER(beta3)},
    {COL_BETA4, ASK_HIGHER_DISPERSION, NUMBER(beta4)},
    {COL_SLOPE, ASK_HIGHER_DISPERSION, NUMBER(dispersion_slope)},
    {COL_MODE_VOLUME, ASK_VOLUME, NUMBER(mode_volume)},
    {COL_FSR, ASK_SPACING, NUMBER(free_spectral_range)},
    {COL_GAMMA, ASK_KERR, NUMBER(kerr_coefficient)},
    {COL_BEND_LOSS, ASK_BEND, NUMBER(bend_loss)}};

bool is_users_own(const struct layout *layout, enum column_id id)
{
    bool own = id >= FIRST_NEWER_COLUMN && layout->at[id] < (int)layout->header->from_file;
    for (enum column_id older = COL_LABEL; older <= COL_Q_FACTOR && own; older++)
        own = layout->at[older] < 0 || layout->at[older] > layout->at[id];
    return own;
}

void set_mode_column(struct writer *w, const struct mode_column *c, const struct quantities *q)
{
    if (c->number)
        set_number(w, c->id, *(const double *)((const char *)q + c->number));
    else if (c->id == COL_RADIAL)
        set_number(w, c->id, q->name.radial ? (double)q->name.radial : NAN);
    else
        set_text(w, c->id,
                 c->id == COL_LABEL      ? q->label
                 : c->id == COL_LP_LABEL ? q->lp_label
                                         : family_names[q->name.family]);
}

void set_polished_root(struct writer *w, const struct function *function, const struct root *root, long place)
{
    set_root(w, function, root);
    if (is_of_beta(function)) {
        double complex beta = csqrt(root->z + CMPLX(0, 0)), index = beta / creal(guide_of(function)->k);
        set_number(w, COL_BETA_RE, creal(beta));
        set_number(w, COL_BETA_IM, cimag(beta));
        set_number(w, COL_NEFF_RE, creal(index));
        set_number(w, COL_NEFF_IM, cimag(index));
    }
    if (place) {
        format_real(stpcpy(w->room[COL_DETAIL], GUIDED_PLACE), (double)place);
        set_text(w, COL_DETAIL, w->room[COL_DETAIL]);
    }
}

bool is_of_circles(const char *function)
{
    return relation_find(function) && relation_find(function)->geometry->of_circles;
}

bool add_symmetry_column(struct header *header, const char *function, struct complaint *complaint)
{
    return !is_of_circles(function) || header_ensure(header, COL_SYMMETRY, COL_SYMMETRY, complaint);
}

void set_core_fractions(struct writer *w, const struct quantities *q, struct buffer *text)
{
    text->length = 0;
    for (int i = 0; i < q->cores; i++) {
        char digits[NUMBER_BYTES];
        buffer_add(text, " ", i > 0);
        buffer_add(
            text, digits,
            format_real(digits, rint(larger(q->core_fractions[i], 0) * FRACTION_PLACES) / FRACTION_PLACES));
    }
    buffer_put(text, '\0');
    w->out->failed |= text->failed;
    set_text(w, COL_CORE_FRACTIONS, text->failed ? "" : text->bytes);
}
