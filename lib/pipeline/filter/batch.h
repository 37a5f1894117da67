/* Reads the stream in batches of whole cases. */
#pragma once

#include "pipeline/filter/binding.h"
#include "pipeline/filter/command.h"

#define MAX_CASE_ROWS 200000
#define MAX_CASE_BYTES (64 << 20)

/* The rows of a few whole cases under one header. Start from {0}. */
struct batch {
    const struct header *header;
    struct buffer text;
    /* For each row: where it starts in `text`, and then its cells' header->count + 1 offsets from there. */
    uint32_t *start;
    long *line;        /* for each row, its line in the input */
    size_t *end;       /* for each case, the index of the row after its last */
    bool cut_short;    /* the last row is of a stream that our programs wrote, and has no line end */
    const char *doubt; /* the first warning that the CSV reader gave for these rows, and its line */
    long doubt_line;
    size_t row_count, case_count, start_capacity, line_capacity, end_capacity;
};

static inline struct row batch_row(const struct batch *b, size_t i)
{
    const uint32_t *start = b->start + i * (b->header->count + 2);
    return (struct row){b->text.bytes + start[0], start + 1, b->line[i]};
}

void batch_free(struct batch *batch);

/* Splits a stream into cases. */
struct case_reader {
    struct table table;
    const struct command *command;
    /* Adds the program's own columns to a new header, given its first case's function. */
    bool (*add_columns)(struct header *header, const char *function, struct complaint *complaint);
    /* Optional. Is shown a new header and its first row before that, and may not change them. */
    void (*preview)(const struct header *header, struct row first);
    bool parts_settings; /* a case ends where a setting changes, too; see is_setting() */

    /* The rest is private. */
    struct header *prepared; /* the last header to which the columns were added */
    struct binding binding;
    struct buffer added; /* the cells that we add to each row, each ending in a NUL */
    int case_column;     /* the index of `case` in the input, or −1 if we number the cases */
    bool waiting;        /* the table's current row is not yet in a batch */
    bool has_region;     /* the case being read has had its region's row */
    size_t number;       /* of cases begun so far */
};

/* Reads the header. Set `command` and `add_columns` first, and zero the rest. */
bool case_reader_open(struct case_reader *reader, int fd, struct complaint *complaint);

/* Reads up to `most` cases. Even if this fails, the batch holds the cases that were read whole. */
enum reading case_reader_next(struct case_reader *c, struct batch *b, size_t most,
                              struct complaint *complaint);
void case_reader_free(struct case_reader *c);
