/* Reads CSV as people save it, and hands on each row in the form in which we write it. */
#pragma once

#include "base/csv/header.h"
#include "base/csv/lines.h"

#include <csv.h>
#include <stdint.h>

#define MAX_FIELD 65536 /* bytes */

/* A row's text is its cells, each followed by a comma. Cell i is from start[i] to before start[i + 1] − 1. */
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

/* Whether the cell is this word, in upper or lower case. The word must be all lower-case letters. */
static inline bool cell_says(struct span cell, const char *word)
{
    size_t i = 0;
    while (i < cell.length && (cell.bytes[i] | ('a' ^ 'A')) == word[i])
        i++;
    return i == cell.length && !word[i];
}

/*
 * What the caller expects in a column, given its name. COLUMN_OTHER is for a name that it does not know. A
 * line is recognised as a header by having enough of the expected names.
 */
enum column_sense { COLUMN_OTHER, COLUMN_TEXT, COLUMN_NUMBER };

/*
 * A row's tail is its fields from the column `function` on. They describe the case, and seldom change from
 * row to row, so the last row's tail is kept and need not be parsed again.
 */
struct row_tail {
    size_t field, cell;      /* index of the first field and of its cell; field is 0 if there is no tail */
    struct buffer raw, text; /* the tail as it was read, with the delimiter before it; and as cells */
    uint32_t end[MAX_COLUMNS + 1]; /* where each cell ends in `text` */
};

struct table {
    struct lines lines;
    enum column_sense (*sense)(const void *context, const char *lower_case_name);
    const void *context;
    int least_expected; /* how many expected names make a line a header */
    const char *needed; /* names those columns, for the message that no header was found */

    struct header *header; /* replaced when a joined stream has other columns; callers may add to it */
    size_t columns;        /* how many of its names came from the file */
    struct row row;
    size_t cells;      /* how many cells of the row were parsed, even if it then failed */
    const char *doubt; /* a warning about the row, or NULL */

    /* The rest is private. */
    struct csv_parser parser;
    char delimiter;
    struct buffer text;
    uint32_t start[MAX_COLUMNS + 1];
    unsigned char use[MAX_COLUMNS]; /* an enum use, for each field of the file's rows */
    size_t width, fields;           /* fields in the header; in the row so far */
    /* For `raw`, see fields.h. A `blank` row has no content. With `all_named`, no column is dropped. */
    bool raw, row_ended, blank, all_named;
    struct row_tail tail;
    const char *fault;  /* what is wrong with the row, or NULL */
    size_t fault_field; /* and in which field, from 1 */
};

/* Set the first five members and zero the rest. Reads up to the header; READ_END means an empty input. */
enum reading table_open(struct table *table, struct complaint *complaint);
enum reading table_next(struct table *table, struct complaint *complaint);
void table_free(struct table *table);
