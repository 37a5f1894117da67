/* The rows of a measured profile, from the axis outwards or across the whole fiber. */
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
};

/*
 * Linear between rows. The two halves of a whole scan are averaged. May reorder the rows, and set a warning.
 */
bool scan_to_grading(struct scan *scan, struct grading *grading, struct complaint *doubt,
                     struct complaint *complaint);
