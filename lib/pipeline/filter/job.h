/* One case on its way through a filter: its rows, its function, and where its output goes. */
#pragma once

#include "pipeline/filter/batch.h"
#include "pipeline/filter/variant.h"
#include "pipeline/filter/writer.h"

#define NOTE_BYTES 512

/* The counts for --stats, and whether any row was unresolved. */
struct tally {
    size_t cases, contours, evaluations, roots;
    bool unresolved;
};

/* One for each thread. Start from zero, with `command` set. */
struct job {
    const struct command *command;
    const char *path; /* of the file that its cases are from, for messages; NULL for standard input */
    struct batch batch;
    struct binding binding;
    struct problem problem;
    struct variant variant; /* the case at another frequency */

    struct writer writer;
    struct buffer out;   /* for standard output */
    struct buffer notes; /* for standard error, each message ending in a NUL */
    size_t first_note;   /* where this case's notes begin in `notes` */
    struct tally tally;
    struct complaint complaint; /* set by whatever returns false */

    struct parsed_row *parsed; /* the case's rows, after job_begin */
    size_t row_count, parsed_capacity;
    struct buffer cell;    /* room for the text of a long cell */
    struct buffer numbers; /* and for the cells of the columns that have no id */
    struct buffer scratch; /* holds the text of `settings` */
    struct setting settings[MAX_COLUMNS];
};

/* A row with its kind. Its numbers are parsed only when they are needed; see rows.h. */
struct parsed_row {
    enum kind kind;
    struct row row;
};

/* Moves to case `index` of the batch. Rows that name no kind are taken to be of the kind `fallback`. */
bool job_begin(struct job *job, size_t index, enum kind fallback);

/* Builds job->problem from the case's first row, checking it against the command line. */
bool job_open_function(struct job *job);

static inline struct span cell_of(const struct job *job, struct row row, enum column_id id)
{
    return row_cell(row, job->binding.layout.at[id]);
}

/*
 * Whether the stream or the command line names a function that can be evaluated. A plugin can be evaluated
 * only if the command line names it.
 */
static inline bool job_has_function(const struct job *job)
{
    return job->binding.opened &&
           (job->command->function || cell_of(job, job->parsed[0].row, COL_FUNCTION).length);
}

/* Complains of a row as a whole, by its line. Returns false. */
static inline bool job_refuse(struct job *job, struct row row, const char *cause)
{
    return complain(&job->complaint, "line %ld: %s", row.line, cause);
}

/* Complains of the whole case, by its first line. Returns false. */
static inline bool job_refuse_case(struct job *job, const char *cause)
{
    return job_refuse(job, job->parsed[0].row, cause);
}

void job_free(struct job *job);
