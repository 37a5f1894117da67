/* Writes rows as copies of other rows with a few cells changed, so that most text is never reformatted. */
#pragma once

#include "base/number.h"
#include "pipeline/filter/columns.h"
#include "roots/moments/search.h"

/* Set `layout` and `out` once, and `count` to 0. Then set cells, and call write_row, again and again. */
struct writer {
    const struct layout *layout;
    struct buffer *out;
    int count;                     /* no cell from this column on is set */
    struct span cell[MAX_COLUMNS]; /* for the next row, by column; `bytes` is NULL if the cell is not set */
    char room[NAMED_COLUMNS][NUMBER_BYTES]; /* holds the text of numbers until the row is written */
};

/* A column that the header lacks is skipped. Text must need no quotes. A NaN is an empty cell. */
void set_text(struct writer *w, enum column_id id, const char *text);
void set_number(struct writer *w, enum column_id id, double x);

/* The same for any column, by its index. The text must last until the row is written. */
void set_cell(struct writer *w, int column, struct span text);

/* Each sets the row's kind and all the cells from `re` to `detail`. Cells that do not apply become empty. */
void set_point(struct writer *w, enum kind kind, double complex z);
void set_shape(struct writer *w, enum kind kind, struct box box);
void set_root(struct writer *w, const struct function *function, const struct root *root);
void set_gap(struct writer *w, const struct gap *gap);

/* Names the factor of a truncated function that the root belongs to. set_root does this too. */
void set_symmetry(struct writer *w, const struct function *function, const struct root *root);

/* Writes a copy of `model` with the cells that have been set, and then forgets those cells. */
void write_row(struct writer *w, struct row model);
void write_header(struct buffer *out, const struct header *header);
