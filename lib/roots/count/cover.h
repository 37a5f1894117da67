/* The closing count: covers a region with rectangles, in charts where the function has no cut. */
#pragma once

#include "roots/count/exclusions.h"

/* The `count` of most domains. It counts round each cell, and finds whatever the count says is missing. */
void count_in_cells(struct search *search, const struct shape *region);

/* One attempt at that. The rest of this file serves a domain's `cover`; false means that a cell failed. */
struct cover {
    struct search *search;
    const struct shape *region;
    double margin;    /* by which cells pass the region's edge, relative to its size */
    bool record_gaps; /* this is the last attempt, so a failure is to be narrowed down and reported */
    const struct exclusions *exclusions;
};

/* A box of the region with its margin, which keeps clear of a second branch point. */
struct box cover_widened(const struct cover *c, struct box box);

/* Counts in a box of z, less the exclusions, on the sheet within half a turn of theta. */
bool cover_flat(const struct cover *c, struct box box, double theta);

/* For a RIGHT_PART: its box with the margin; and the count there and in the rest of that part. */
struct box right_part_box(const struct cover *c);
bool cover_right_part(const struct cover *c);
