/* A table's lines split into fields, by libcsv. */
#pragma once

#include "base/csv/table.h"

/* What is done with a field. Spreadsheets leave unnamed empty columns, and pandas an unnamed index. */
enum use {
    KEEP_OTHER = COLUMN_OTHER,
    KEEP_TEXT = COLUMN_TEXT,
    KEEP_NUMBER = COLUMN_NUMBER,
    DROP,
    MUST_BE_EMPTY
};

/* A row is begun, and then fed its lines. A raw one, which may be a header, has NULs in place of commas. */
void fields_begin(struct table *t, char delimiter, bool raw);
void fields_feed(struct table *t, struct span line);

/* Splits one line as a raw row, and gives a field of that without the spaces round it. */
void fields_split(struct table *t, struct span line, char delimiter);
struct span fields_name(const struct table *t, size_t i);
