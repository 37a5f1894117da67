#include "pipeline/filter/columns.h"

#include <stdio.h>
#include <strings.h>

/* clang-format off */
const char *const column_names[NAMED_COLUMNS] = {
    "case", "kind", "re", "im", "order", "radius", "radius_im", "log_r", "theta", "error", "detail", "function",
    "beta_re", "beta_im", "neff_re", "neff_im",
    "label", "family", "radial", "loss_db_per_m", "group_index", "dispersion_ps_nm_km", "core_fraction",
    "area_eff", "cutoff_v", "q_factor",
    "x", "y", "r", "phi", "er_re", "er_im", "ephi_re", "ephi_im", "ez_re", "ez_im",
    "hr_re", "hr_im", "hphi_re", "hphi_im", "hz_re", "hz_im", "sz", "normalised",
    "lp_label", "v_number", "b_normalised", "mfd", "propagation_length", "group_delay_ns_km",
    "resonance_wavelength", "cutoff_wavelength", "symmetry", "core_fractions",
    "ex_re", "ex_im", "ey_re", "ey_im", "hx_re", "hx_im", "hy_re", "hy_im", "curve",
    "other_label", "coupling", "coupling_db", "coupling_x", "coupling_y", "other_case",
    "beta2_ps2_km", "beta3_ps3_km", "beta4_ps4_km", "dispersion_slope_ps_nm2_km", "mode_volume", "fsr_ghz",
    "kerr_n2", "gamma_per_w_km", "bend_radius", "bend_loss_db_per_m"};

const char *const kind_names[KINDS] = {
    "", "pole", "branch", "region", "circle", "ellipse", "box", "root", "unresolved", "field"};
/* clang-format on */

int column_named(const char *name)
{
    for (int id = 0; id < NAMED_COLUMNS; id++)
        if (!strcasecmp(name, column_names[id]))
            return id;
    return -1;
}

/* How a column that modeinfo writes is obtained, or NULL for any other column. */
static const char *source_of(int id)
{
    if (id >= COL_BEND_RADIUS)
        return "modeinfo --bend adds it";
    if (id >= COL_KERR_N2)
        return "modeinfo --kerr adds it";
    if (id >= COL_BETA2 || id == COL_CUTOFF_WAVELENGTH)
        return "modeinfo adds it if --columns names it";
    bool usual = (id >= COL_LABEL && id <= COL_Q_FACTOR) ||
                 (id >= COL_LP_LABEL && id < COL_CUTOFF_WAVELENGTH) || id == COL_CORE_FRACTIONS;
    return usual ? "modeinfo adds it" : NULL;
}

struct suggestion column_suggest(const struct header *header, const char *name)
{
    struct suggestion nearest = {(int)strnlen(name, 32) / 2 + 2, ""};
    if (source_of(column_named(name))) {
        snprintf(nearest.text, sizeof nearest.text, "; %s", source_of(column_named(name)));
        return nearest;
    }
    for (size_t i = 0; i < header->count; i++) {
        suggestion_consider(&nearest, header->name[i], name);
        if (strlen(name) > 3 && !strncmp(header->name[i], name, strlen(name)) && nearest.distance > 2) {
            nearest.distance = 2;
            snprintf(nearest.text, sizeof nearest.text, "; did you mean %.40s?", header->name[i]);
        }
    }
    for (int id = 0; id < NAMED_COLUMNS; id++) {
        struct suggestion absent = nearest;
        suggestion_consider(&absent, column_names[id], name);
        if (source_of(id) && absent.distance < nearest.distance) {
            nearest.distance = absent.distance;
            snprintf(nearest.text, sizeof nearest.text, "; did you mean %s? %s", column_names[id],
                     source_of(id));
        }
    }
    return nearest;
}

void layout_init(struct layout *layout, const struct header *header)
{
    layout->header = header;
    for (int id = 0; id < NAMED_COLUMNS; id++)
        layout->at[id] = header_find(header, column_names[id]);
}

bool header_ensure(struct header *header, enum column_id first, enum column_id last,
                   struct complaint *complaint)
{
    for (enum column_id id = first; id <= last; id++)
        if (header_find(header, column_names[id]) < 0 &&
            !header_add(header, span_of(column_names[id]), complaint))
            return false;
    return true;
}

bool is_setting(const struct layout *layout, int column)
{
    const char *name = layout->header->name[column];
    if (column == layout->at[COL_BEND_RADIUS])
        return layout->at[COL_BEND_LOSS] >= 0;
    if (column == layout->at[COL_OTHER_LABEL])
        return true;
    name += strncmp(name, JOINT, strlen(JOINT)) ? 0 : strlen(JOINT);
    return layout->at[COL_COUPLING] >= 0 && column > layout->at[COL_COUPLING] &&
           (!strcmp(name, "offset") || !strcmp(name, "tilt") || !strcmp(name, "beam_mfd"));
}
