/* The rows of a measured profile, along a radius, across a whole fiber, or through a film. */
#pragma once

#include "guide/medium/grading.h"

struct scan {
    struct scan_row {
        double r;
        double complex value;
        long line;
    } * row;
    size_t count;
    bool of_index; /* the values are indices, not permittivities */
    bool of_depth; /* of a film, from its top downwards */
};

/*
 * Makes a grading that is linear between the rows. The two halves of a scan across the whole fiber are
 * averaged, unless the grading is `flat`. It may reorder the rows, and may put a warning in `doubt`.
 */
bool scan_to_grading(struct scan *scan, struct grading *grading, struct complaint *doubt,
                     struct complaint *complaint);
