/* The columns that polish and modeinfo give a root. */
#pragma once

#include "guide/mode/quantities.h"
#include "pipeline/filter/writer.h"

struct mode_column {
    enum column_id id;
    unsigned needs; /* the ASK_ bits that make the describer work it out */
    size_t number;  /* the offset of its value in struct quantities, or 0 for a label, a family or a rank */
};

/* The columns of modeinfo, in the order in which it adds them. */
#define MODE_COLUMNS 26
extern const struct mode_column mode_columns[MODE_COLUMNS];

/*
 * Whether a column such as mfd holds the user's own data, which must be left alone. That is so if it is
 * lp_label or a later one, came with the input, and has none of modeinfo's columns label to q_factor to its
 * left.
 */
bool is_users_own(const struct layout *layout, enum column_id id);

/* Sets one of those columns from `q`, which must last until the row is written. */
void set_mode_column(struct writer *w, const struct mode_column *column, const struct quantities *q);

/*
 * Sets a root's cells, with β and n_eff if it is a root in β². `place` is its rank among all the guided
 * modes, from 1, or 0 if that is not known.
 */
void set_polished_root(struct writer *w, const struct function *function, const struct root *root,
                       long place);

/* Whether the function of this name is a fiber made of circles, whose roots have the columns symmetry and
 * core_fractions. */
bool is_of_circles(const char *function);

/* A filter's `add_columns`, for the first of those. */
bool add_symmetry_column(struct header *header, const char *function, struct complaint *complaint);

/* Sets the cell core_fractions, whose text goes in `text` and must last until the row is written. */
void set_core_fractions(struct writer *w, const struct quantities *q, struct buffer *text);
