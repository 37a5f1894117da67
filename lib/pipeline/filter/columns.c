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
    "other_label", "coupling", "coupling_db", "coupling_x", "coupling_y", "other_case"};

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

static bool is_modeinfos(int id)
{
    return (id >= COL_LABEL && id <= COL_Q_FACTOR) || (id >= COL_LP_LABEL && id <= COL_CUTOFF_WAVELENGTH) ||
           id == COL_CORE_FRACTIONS;
}

struct suggestion column_suggest(const struct header *header, const char *name)
{
    struct suggestion nearest = {(int)strnlen(name, 32) / 2 + 2, ""};
    if (is_modeinfos(column_named(name)))
        return (struct suggestion){0, "; modeinfo adds it"};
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
        if (is_modeinfos(id) && absent.distance < nearest.distance) {
            nearest.distance = absent.distance;
            snprintf(nearest.text, sizeof nearest.text, "; did you mean %s? modeinfo adds it",
                     column_names[id]);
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
