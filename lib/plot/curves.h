/* Joins the roots of a sweep into one curve for each mode. */
#ifndef CURVES_H
#define CURVES_H

#include "special/arith.h"

#include <stdint.h>

struct dot {
    uint64_t group; /* dots of different groups are never joined */
    double sweep;   /* the swept parameter */
    size_t index;   /* in the stream */
    double complex z;
    char label[24]; /* may be empty */

    /* Not used for joining. */
    double x, y, color;
    size_t from_case;
    int m;

    size_t curve;
};

/*
 * Sorts the dots by curve, and along each. Labelled dots go by their labels. Others go by their rank in their
 * case; unless the ranks are `fixed`, these may slip where a root enters or leaves the region.
 */
void join_curves(struct dot *dots, size_t count, bool fixed);

#endif
