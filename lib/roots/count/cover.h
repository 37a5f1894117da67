/*
 * The closing count, which follows the paper's circles and shows that no root was missed. It covers the
 * region with rectangular cells, each in a chart where the function has no cut, and applies the argument
 * principle to each.
 */
#pragma once

#include "roots/count/exclusions.h"

/* The `count` of most domain types. It counts the roots in each cell, and finds those not yet known. */
void count_in_cells(struct search *search, const struct shape *region);

/*
 * One attempt to cover the region, with one margin. The functions below are for a domain type's `cover` to
 * call. Those that return bool return false if the count failed in some cell.
 */
struct cover {
    struct search *search;
    const struct shape *region;
    double margin;    /* how far the cells reach outside the region, relative to its size */
    bool record_gaps; /* this is the last attempt, so a failure is to be narrowed down and reported */
    const struct exclusions *exclusions;
};

/* A box of the region, widened by the margin; but kept clear of a second branch point, and inside a fence. */
struct box cover_widened(const struct cover *c, struct box box);

/* Counts in a box of z, less the exclusions, on the sheet where arg(z − branch) is within π of theta. */
bool cover_flat(const struct cover *c, struct box box, double theta);

/* For a SHAPE_RIGHT_PART: the first gives its box with the margin; the second counts in the whole part. */
struct box right_part_box(const struct cover *c);
bool cover_right_part(const struct cover *c);
