/* One case on its way through a filter: its rows, its function, and where its output goes. */
#pragma once

#include "pipeline/filter/batch.h"
#include "pipeline/filter/variant.h"
#include "pipeline/filter/writer.h"

#define NOTE_BYTES 512

struct tally {
    size_t cases, contours, evaluations, roots;
    bool unresolved;
};

/* One for each thread. Start from zero, with `command` set. */
struct job {
    const struct command *command;
    struct batch batch;
    size_t first, rows; /* the case within the batch */
    struct binding binding;
    struct problem problem;
    struct variant *variant; /* NULL, or from malloc */

    struct writer writer;
    struct buffer out, notes; /* for standard output; for standard error, each message ending in a NUL */
    size_t first_note;        /* where the case's own begin */
    struct tally tally;
    struct complaint complaint; /* set by whatever returns false */

    struct parsed_row *parsed; /* one for each row, after job_begin */
    size_t thing_capacity;
    struct buffer scratch;
    struct setting settings[MAX_COLUMNS];
};

/* What is known of a row before its numbers are needed. */
struct parsed_row {
    enum kind kind;
    struct row row;
};

/* Moves to a case of the batch. Rows with no kind are taken to be of `fallback`. */
bool job_begin(struct job *job, size_t index, enum kind fallback);

/* Builds job->problem from the case's first row, checking it against the command line. */
bool job_open_function(struct job *job);

static inline struct span cell_of(const struct job *job, struct row row, enum column_id id)
{
    return row_cell(row, job->binding.layout.at[id]);
}

/* Whether the stream or the command line names a function that can be evaluated. A plugin needs the second.
 */
static inline bool job_has_function(const struct job *job)
{
    return job->binding.opened &&
           (job->command->function || cell_of(job, job->parsed[0].row, COL_FUNCTION).length);
}

/* Complains of a row as a whole. */
static inline bool job_refuse(struct job *job, struct row row, const char *cause)
{
    return complain(&job->complaint, "line %ld: %s", row.line, cause);
}

void job_free(struct job *job);
