/* A whole stream in memory, for programs that look at more than one case at a time. */
#pragma once

#include "pipeline/filter/rows.h"

/* Start from zero. The functions here exit on bad input. */
struct store {
    const char *path; /* for messages; NULL for standard input */
    const struct header *header;
    size_t count;    /* of cases */
    bool unresolved; /* some row is unresolved */
    /* The rest is private. */
    struct case_reader reader;
    struct batch *batch;
    struct stored_case {
        size_t batch, index;
    } * place; /* for each case, its batch and its index there */
    size_t batches, batch_capacity, place_capacity;
};

/*
 * Reads a file, or standard input if `path` is NULL. Set `reader.command` and `reader.add_columns` first.
 * Rows that name no kind are roots.
 */
void store_read(struct store *store, const char *path);

/*
 * A new job for looking at the store's cases. store_visit() moves it to one; free it with store_job_free().
 */
struct job *store_job(const struct store *store);
void store_visit(const struct store *store, size_t index, struct job *job);
struct row store_first_row(const struct store *store, size_t index);

/* Shows the job's notes, and writes its output. */
void store_deliver(struct job *job);

/* Puts the file's name, if there is one, in front of the complaint, and exits. */
_Noreturn void store_quit(const struct store *store, struct complaint *complaint);
void store_job_free(struct job *job);
void store_free(struct store *store);
