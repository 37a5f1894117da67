/* One case on its way through a filter: its rows as things, its function, and where its output goes. */
#ifndef JOB_H
#define JOB_H

#include "stream/cases.h"
#include "stream/problem.h"
#include "stream/writer.h"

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

    struct writer writer;
    struct buffer out, notes; /* for standard output; for standard error, each message ending in a NUL */
    size_t first_note;        /* where the case's own begin */
    struct tally tally;
    struct complaint complaint; /* set by whatever returns false */

    struct thing *things; /* one for each row, after job_begin */
    size_t thing_capacity;
    struct buffer scratch;
    struct setting settings[MAX_COLUMNS];
};

/* What is known of a row before its numbers are needed. */
struct thing {
    enum kind kind;
    struct row row;
};

/* Moves to a case of the batch. Rows with no kind are taken to be of `fallback`. */
bool job_begin(struct job *job, size_t index, enum kind fallback);

/* Warns if the case lacks rows that an earlier stage wrote. Its roots are counted if `takes_roots`. */
bool job_end(struct job *job, bool takes_roots);

/* Builds job->problem from the case's first row, checking it against the command line. */
bool job_open_function(struct job *job);

/* A cell's number. An empty or absent cell gives the fallback, which if REQUIRED is an error. */
bool job_number(struct job *job, struct row row, enum column_id id, double fallback, double *x);

bool job_point(struct job *job, struct row row, double complex *z);
bool job_declare_pole(struct job *job, struct row row, struct search *search);
bool job_shape(struct job *job, struct thing thing, struct shape *shape);
bool job_branch(struct job *job, struct row row, double complex *branch, double *cut);

/* Gives the function the branch point of a `branch` row, if it has none of its own. */
bool job_adopt_branch(struct job *job, struct row row);

/* A root or a guess, placed by log_r and theta where they agree with re and im. Its order is 0 if not given.
 */
bool job_root(struct job *job, struct row row, struct root *root);

/* Complains of a row as a whole. */
static inline bool job_refuse(struct job *job, struct row row, const char *cause)
{
    return complain(&job->complaint, "line %ld: %s", row.line, cause);
}

void job_note(struct job *job, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* A note, or with --strict a complaint, and then false. */
bool job_warn(struct job *job, const char *text);

void job_copy(struct job *job, struct thing thing);
void job_write_gaps(struct job *job, const struct gap *gaps, size_t count, struct row model);
void job_free(struct job *job);

#endif
