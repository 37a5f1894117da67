/* What modeinfo has one of for each medium of a guide: the columns of `fractions`, and the n₂ of --kerr. */
#pragma once

#include "guide/mode/quantities.h"
#include "pipeline/filter/job.h"

/* The column for a medium's share of the power. It ends as the medium's operands do: fraction_c, fraction2.
 */
void fraction_name(const struct problem *problem, int medium, char name[MAX_NAME]);

/* Whether a column's name is of that form. */
bool is_fraction_name(const char *name);

/*
 * A filter's `preview` and `add_columns`, which add a column for each medium of the first case, and for each
 * further layer that the header has an operand of.
 */
void fractions_preview(const struct header *header, struct row first);
bool fractions_add_columns(struct header *header, struct complaint *complaint);

/* Complains unless the job's header has a column for each medium of its case. */
bool fractions_check(struct job *job);

/* Sets the job's cells from q->fractions, which are those of `problem`. */
void set_fractions(struct job *job, const struct problem *problem, const struct quantities *q);

/*
 * Reads n₂ for each of the guide's media from a list with commas or spaces between, which has one value for
 * all or one for each. With no `problem`, only checks the numbers. `kerr` needs room for MOST_MEDIA.
 */
bool kerr_read(struct span list, const struct problem *problem, double *kerr, struct complaint *complaint);
