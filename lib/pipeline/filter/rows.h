/* Reads a row's cells as numbers, shapes and roots. A function that fails sets the job's complaint. */
#pragma once

#include "pipeline/filter/job.h"

/* Complains of one cell, by its line and column. Returns false. */
bool refuse_cell(struct job *job, struct row row, enum column_id id, const char *cause);

/* An empty or absent cell gives the fallback, or is an error if the fallback is REQUIRED. */
bool job_number(struct job *job, struct row row, enum column_id id, double fallback, double *x);
bool job_order(struct job *job, struct row row, int fallback, int *order);

/* Reads re + i·im. */
bool job_point(struct job *job, struct row row, double complex *z);
/* Reads the shape of a region, a contour or an unresolved row. */
bool job_shape(struct job *job, struct parsed_row parsed, struct shape *shape);

/*
 * Reads a root or a guess. If log_r and theta agree with re and im, they fix its sheet and its offset from
 * the branch point. Its order is 0 if not given.
 */
bool job_root(struct job *job, struct row row, struct root *root);

/*
 * Like job_root, for a root whose field is wanted. A root that a spreadsheet has rounded is polished again.
 */
bool job_mode_root(struct job *job, struct row row, struct root *root);

/* The least real part among the case's roots. */
double job_lowest_root(const struct job *job);

/*
 * polish writes "guided_3" in `detail` for the third guided mode. This returns that number, or 0 if absent.
 */
#define GUIDED_PLACE "guided_"
int job_guided_place(const struct job *job, struct row row);
