/* What a filter says of a case: notes, warnings and unresolved rows. */
#pragma once

#include "pipeline/filter/job.h"

void job_note(struct job *job, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* A note, or with --strict a complaint, and then false. */
bool job_warn(struct job *job, const char *text);

/* Writes a row as it is. An unresolved one sets the exit status. */
void job_copy(struct job *job, struct parsed_row parsed);
void job_write_gaps(struct job *job, const struct gap *gaps, size_t count, struct row model);

/* Writes the job's notes, from one thread at a time. One that differs from an earlier one only in its case's
 * number is just counted; the second call tells the count. */
void notes_show(const struct job *job);
void notes_close(void);
