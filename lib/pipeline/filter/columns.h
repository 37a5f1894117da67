/* The columns and kinds of row that the stream itself defines. */
#pragma once

#include "base/csv/table.h"
#include "base/suggest.h"

/* Every column that a stage reads or writes, other than operands. The CORE_COLUMNS are in every stream. */
/* clang-format off */
enum column_id {
    COL_CASE, COL_KIND, COL_RE, COL_IM, COL_ORDER, COL_RADIUS, COL_RADIUS_IM, COL_LOG_R, COL_THETA, COL_ERROR,
    COL_DETAIL, COL_FUNCTION, CORE_COLUMNS,
    COL_BETA_RE = CORE_COLUMNS, COL_BETA_IM, COL_NEFF_RE, COL_NEFF_IM,
    COL_LABEL, COL_FAMILY, COL_RADIAL, COL_LOSS, COL_GROUP_INDEX, COL_DISPERSION, COL_CORE_FRACTION, COL_AREA,
    COL_CUTOFF, COL_Q_FACTOR,
    COL_X, COL_Y, COL_R, COL_PHI, COL_FIELD, COL_SZ = COL_FIELD + 12, COL_NORMALISED,
    /* A stream of format 1 may carry a user's own column with any of the names from here on. */
    FIRST_NEWER_COLUMN, COL_LP_LABEL = FIRST_NEWER_COLUMN, COL_V_NUMBER, COL_B, COL_MFD, COL_PROPAGATION_LENGTH,
    COL_GROUP_DELAY, COL_RESONANCE_WAVELENGTH, COL_CUTOFF_WAVELENGTH, COL_SYMMETRY, COL_CORE_FRACTIONS,
    COL_CARTESIAN, COL_CURVE = COL_CARTESIAN + 8,
    COL_OTHER_LABEL, COL_COUPLING, COL_COUPLING_DB, COL_COUPLING_X, COL_COUPLING_Y, COL_OTHER_CASE,
    /* modeinfo adds these only on request. */
    COL_BETA2, COL_BETA3, COL_BETA4, COL_SLOPE, COL_MODE_VOLUME, COL_FSR, COL_KERR_N2, COL_GAMMA, COL_BEND_RADIUS,
    COL_BEND_LOSS, NAMED_COLUMNS
};

/* The values of the column `kind`, which says what a row describes. */
enum kind {
    KIND_NONE, KIND_POLE, KIND_BRANCH, KIND_REGION, KIND_CIRCLE, KIND_ELLIPSE, KIND_BOX, KIND_ROOT,
    KIND_UNRESOLVED, KIND_FIELD, KINDS
};
/* clang-format on */

static inline bool is_contour(enum kind kind)
{
    return kind == KIND_CIRCLE || kind == KIND_ELLIPSE || kind == KIND_BOX;
}

extern const char *const column_names[NAMED_COLUMNS], *const kind_names[KINDS];

/* The id of the column with this name, in upper or lower case; or −1. */
int column_named(const char *name);

/*
 * For a column that the header lacks: suggests the nearest name that it has, or says that modeinfo adds it.
 */
struct suggestion column_suggest(const struct header *header, const char *name);

/* Where each named column is in a header, or −1. */
struct layout {
    const struct header *header;
    int at[NAMED_COLUMNS];
};

void layout_init(struct layout *layout, const struct header *header);

/* Appends each column from `first` to `last` that the header lacks. */
bool header_ensure(struct header *header, enum column_id first, enum column_id last,
                   struct complaint *complaint);

/*
 * Whether a column holds a setting. That is no operand, but a mode has a row for each of its values:
 * modeinfo's bend_radius, and overlap's beam_mfd, offset, tilt and other_label.
 */
bool is_setting(const struct layout *layout, int column);

/* What goes before overlap's offset and tilt, in a stream that has other columns of those names. */
#define JOINT "joint_"

/* What goes before the name of a user's column that has the name of one of ours. */
#define RENAMED "input_"

/* Whether the name is x, y, r or phi. A constant may be so named, and `fields` then renames its column. */
static inline bool is_coordinate(const char *name)
{
    return column_named(name) >= COL_X && column_named(name) <= COL_PHI;
}
