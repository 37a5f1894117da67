/* A row's cells as numbers, shapes and roots. What returns false has set the job's complaint. */
#pragma once

#include "pipeline/filter/job.h"

/* Whether the cell is this word, in any case. */
bool says(struct span cell, const char *word);

bool refuse_cell(struct job *job, struct row row, enum column_id id, const char *cause);

/* An empty or absent cell gives the fallback, which if REQUIRED is an error. */
bool job_number(struct job *job, struct row row, enum column_id id, double fallback, double *x);
bool job_order(struct job *job, struct row row, int fallback, int *order);

bool job_point(struct job *job, struct row row, double complex *z);
bool job_shape(struct job *job, struct parsed_row parsed, struct shape *shape);

/*
 * A root or a guess, placed by log_r and theta where they agree with re and im. Its order is 0 if not given.
 */
bool job_root(struct job *job, struct row row, struct root *root);

/* The same for a root whose field is wanted. One that has been rounded in a spreadsheet gets its digits back.
 */
bool job_mode_root(struct job *job, struct row row, struct root *root);

/* The least real part among the case's roots. */
double job_lowest_root(const struct job *job);

/* The n of a root whose `detail` is "guided_n", or 0. */
#define GUIDED_PLACE "guided_"
int job_guided_place(const struct job *job, struct row row);
