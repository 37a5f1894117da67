/* What a case's rows give the solver: the region, the branch cut, poles, contours and roots. */
#pragma once

#include "pipeline/filter/job.h"
#include "roots/contour/chain.h"

enum input_part { POLES = 1, CONTOURS = 2, ROOTS = 4 };

struct search_input {
    bool has_region;
    struct shape region;
    struct row region_row;
    struct cut cut; /* from a `branch` row */

    struct chain poles;
    struct shape *contours;
    struct root *roots;
    struct row *contour_rows, *root_rows; /* the row that each came from */
    size_t contour_count, root_count;
};

static inline const struct shape *input_region(const struct search_input *input)
{
    return input->has_region ? &input->region : NULL;
}

/*
 * Reads the region, the cut, and the POLES and CONTOURS if asked for; ROOTS needs search_input_open. Free the
 * input whether or not this succeeds.
 */
bool search_input_read(struct job *job, unsigned parts, struct search_input *input);

/*
 * Opens the case's function, reads the input, and starts a search with the poles declared. An opaque function
 * with no cut of its own takes the cut of the `branch` row. Free the input and the search whether or not this
 * succeeds.
 */
bool search_input_open(struct job *job, unsigned parts, bool derivative_free, struct search_input *input,
                       struct search *search);

void search_input_free(struct search_input *input);
