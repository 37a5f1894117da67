/* The second curve of track --against: its row at any value of the swept parameter. */
#pragma once

#include "pipeline/track/crossing_row.h"

/* Set `writer`, and the first and last points of a curve. */
struct partner {
    struct crossing_writer *writer;
    const struct curve_point *first, *last;

    /* These are set by partner_move(). */
    const struct curve_point *point; /* if the file has a case there; otherwise NULL */
    struct curve_segment segment;
    struct root_on_sweep at;
    bool solved; /* otherwise it has no root, and its cells are interpolated */
};

/* The first of its cases that lies strictly between two values of the swept parameter; or NaN. */
double partner_case_between(const struct partner *partner, double from, double to);

/* Goes to a value of the swept parameter. False if the curve does not reach it. */
bool partner_move(struct partner *partner, double along);

void partner_values(struct partner *partner, const struct wanted_columns *wanted, double complex *values);

/* Joins its row on to the row that ends `out`. */
void partner_write(struct partner *partner, struct buffer *out);
