/* The rows of a measured profile, along a radius, across a whole fiber, or through a film. */
#pragma once

#include "guide/medium/grading.h"

struct scan {
    struct scan_row {
        double r;
        double complex value;
        long line;
    } * row;
    size_t count, capacity;
    bool of_index; /* the values are indices, not permittivities */
    bool of_depth; /* of a film, from its top downwards */
};

#define MAX_PROFILE_ROWS 100000
#define NOT_AN_INDEX "a profile needs the whole index, with Re eps > 0; give a metal as a layer"

static inline bool scan_has_whole_index(const struct scan *scan, double complex value)
{
    return creal(value) > (scan->of_index ? fabs(cimag(value)) : 0);
}

bool scan_add_row(struct scan *scan, struct scan_row row, struct complaint *complaint);

/*
 * Makes a grading that is linear between the rows. The two halves of a scan across the whole fiber are
 * averaged, unless the grading is `flat`. It may reorder the rows, and may put a warning in `doubt`.
 */
bool scan_to_grading(struct scan *scan, struct grading *grading, struct complaint *doubt,
                     struct complaint *complaint);
