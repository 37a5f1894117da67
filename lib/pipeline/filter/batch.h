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
    uint32_t *start; /* header->count + 1 for each row */
    long *line;
    size_t *end;       /* for each case, the row after its last */
    bool cut_short;    /* the last row is of a stream that our programs wrote, and has no line end */
    const char *doubt; /* the table's first warning, and its line */
    long doubt_line;
    size_t rows, cases, start_capacity, line_capacity, end_capacity;
};

static inline struct row batch_row(const struct batch *b, size_t i)
{
    return (struct row){b->text.bytes, b->start + i * (b->header->count + 1), b->line[i]};
}

void batch_free(struct batch *batch);

struct cases {
    struct table table;
    const struct command *command;
    /* Adds the program's own columns to a new header, given its first case's function. */
    bool (*add_columns)(struct header *header, const char *function, struct complaint *complaint);

    /* The rest is private. */
    struct header *prepared;
    struct binding binding;
    struct buffer added;  /* the cells that we add to each row */
    int case_column;      /* in the file, or −1 if we number the cases */
    bool waiting, region; /* the table's row is not yet in a batch; the open case has its region */
    size_t number;
};

/* Set `command` and `add_columns`, and zero the rest. */
bool cases_open(struct cases *cases, int fd, struct complaint *complaint);

/* Reads up to `most` cases. Whatever this returns, the batch holds those that are whole. */
enum reading cases_read(struct cases *cases, struct batch *batch, size_t most, struct complaint *complaint);
void cases_free(struct cases *cases);
