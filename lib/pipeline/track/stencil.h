/* Interpolates a column between the rows of a sweep, for values that cannot be worked out again. */
#pragma once

#include "pipeline/filter/variant.h"

#define STENCIL_ROWS 6

/* A few rows round a value of the swept parameter, in rising order. That value may lie outside them. */
struct stencil {
    int count;
    double along[STENCIL_ROWS];
    struct row row[STENCIL_ROWS];
};

struct estimate {
    double complex value; /* NaN unless the cells on both sides are numbers */
    double error;         /* infinite if there are too few rows to tell */
    double scale; /* the size of the two neighbours, or the change over all the rows if that is less */
};

/* The number in a cell, with an operand's length in micrometres; or NaN. */
double complex cell_number(const struct binding *binding, struct row row, int column);

/* The same, but an operand that is a formula is worked out, by means of `variant`. */
double complex cell_value(struct variant *variant, const struct binding *binding, struct row row, int column);

/* The index of the row that is nearest to `along`. */
int stencil_nearest(const struct stencil *stencil, double along);

/* Whether all the rows have the same text in the column. */
bool stencil_is_constant(const struct stencil *stencil, int column);

/* Interpolates by a polynomial, or by one in log x and log y if that fits better, as it does a power law. */
struct estimate stencil_estimate(const struct stencil *stencil, const struct binding *binding, int column,
                                 double along);

/*
 * The same, clamped between the two neighbours' values. The distance that clamping moves it is added to the
 * error.
 */
struct estimate stencil_bounded(const struct stencil *stencil, const struct binding *binding, int column,
                                double along);
