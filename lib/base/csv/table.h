/* Reads CSV as people save it, and hands on each row in the form in which we write it. */
#pragma once

#include "base/csv/header.h"
#include "base/csv/lines.h"

#include <csv.h>
#include <stdint.h>

#define MAX_FIELD 65536 /* bytes */

/*
 * Cells joined by commas, with one more comma at the end. Cell i is from start[i] to before start[i + 1] − 1.
 */
struct row {
    const char *text;
    const uint32_t *start;
    long line;
};

static inline struct span row_cell(struct row row, int column)
{
    if (column < 0)
        return (struct span){"", 0};
    return (struct span){row.text + row.start[column], row.start[column + 1] - row.start[column] - 1};
}

/* What a reader makes of a column's name. A header is recognised by its expected names. */
enum column_sense { COLUMN_OTHER, COLUMN_TEXT, COLUMN_NUMBER };

/* The fields from `function` on seldom change from row to row, so the last ones are kept, parsed. */
struct steady {
    size_t field, cell;            /* where they begin; field is 0 if there is no such column */
    struct buffer raw, text;       /* with the delimiter before them; as cells */
    uint32_t end[MAX_COLUMNS + 1]; /* of each cell within the text */
};

struct table {
    struct lines lines;
    enum column_sense (*sense)(const void *context, const char *lower_case_name);
    const void *context;
    int least_expected; /* in a header */
    const char *needed; /* which those are, for a message */

    struct header *header; /* a new one when a joined stream has other columns; others may add to it */
    size_t columns;        /* how many of its names came from the file */
    struct row row;
    size_t cells;      /* of the row, even one that failed */
    const char *doubt; /* a warning about the row, or NULL */

    /* The rest is private. */
    struct csv_parser parser;
    char delimiter;
    struct buffer text;
    uint32_t start[MAX_COLUMNS + 1];
    unsigned char use[MAX_COLUMNS]; /* for each field of the file's rows */
    size_t width, fields;           /* fields in the header; in the row so far */
    bool raw, row_ended, blank, all_named;
    struct steady steady;
    const char *fault;
    size_t fault_field;
};

/*
 * Set the first five members and zero the rest. Reads up to the header; READ_END means the input was empty.
 */
enum reading table_open(struct table *table, struct complaint *complaint);
enum reading table_next(struct table *table, struct complaint *complaint);
void table_free(struct table *table);
