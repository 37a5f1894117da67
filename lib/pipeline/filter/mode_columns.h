/* The columns that polish and modeinfo give a root. */
#pragma once

#include "guide/mode/quantities.h"
#include "pipeline/filter/writer.h"

struct mode_column {
    enum column_id id;
    unsigned needs; /* what the describer must be asked for */
    size_t number;  /* its offset in struct quantities, or 0 if it is a name or a rank */
};

/* modeinfo's, in the order in which it adds them. */
#define MODE_COLUMNS 18
extern const struct mode_column mode_columns[MODE_COLUMNS];

/* A newer column that came with the stream is the user's own, unless it follows an older one of ours. */
bool is_users_own(const struct layout *layout, enum column_id id);

/* `q` must last until the row is written. */
void set_mode_column(struct writer *w, const struct mode_column *column, const struct quantities *q);

/* The root, with β and n_eff if it has them. `place` is its place among all guided ones, or 0. */
void set_polished_root(struct writer *w, const struct function *function, const struct root *root,
                       long place);
