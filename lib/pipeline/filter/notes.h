/* What a filter says of a case: notes, warnings and unresolved rows. */
#pragma once

#include "pipeline/filter/job.h"

/* Queues a message about the case for standard error, unless the case already has the same one. */
void job_note(struct job *job, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Queues a note and returns true; or with --strict, sets the complaint and returns false. */
bool job_warn(struct job *job, const char *text);

/* Writes a row, with any cells that have been set. An unresolved row sets the exit status. */
void job_copy(struct job *job, struct parsed_row parsed);
/* Writes an unresolved row for each gap, with its other cells from `model`, and a note about the first. */
void job_write_gaps(struct job *job, const struct gap *gaps, size_t count, struct row model);

/*
 * In lost_rows.c. Warns if the case has fewer unresolved rows than its region's row records, or ends in
 * mid-line. If the filter `takes_roots`, the roots are checked against apm's count too.
 */
bool job_check_rows(struct job *job, bool takes_roots);

/*
 * Writes the job's notes; call it from one thread at a time. A note that differs from an earlier one only in
 * its case number is just counted, as are all after the first ten.
 */
void notes_show(const struct job *job);
/* Says how many notes were not shown. */
void notes_close(void);
