/* A table's lines split into fields, by libcsv. */
#pragma once

#include "base/csv/table.h"

/*
 * What to do with each field of a row. A column with no name must be empty, as spreadsheets leave them. It is
 * dropped if it is the first, or is called "Unnamed: N", as the index that pandas writes is.
 */
enum use {
    KEEP_OTHER = COLUMN_OTHER,
    KEEP_TEXT = COLUMN_TEXT,
    KEEP_NUMBER = COLUMN_NUMBER,
    DROP,
    MUST_BE_EMPTY
};

/*
 * To parse a row, call fields_begin and then fields_feed for each of its lines. A `raw` row, which may be a
 * header, keeps each field as it was read and ends it with a NUL in place of a comma.
 */
void fields_begin(struct table *t, char delimiter, bool raw);
void fields_feed(struct table *t, struct span line);

/* fields_split parses one line as a raw row. fields_name then gives field i, without the spaces round it. */
void fields_split(struct table *t, struct span line, char delimiter);
struct span fields_name(const struct table *t, size_t i);
