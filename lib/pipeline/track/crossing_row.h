/*
 * The row for a crossing, which lies between two cases. Its cells are solved for there, and interpolated only
 * where they must be.
 */
#pragma once

#include "pipeline/track/curves.h"
#include "pipeline/track/inner_case.h"

/* A segment of a curve: from one point to the next, or from an end point to where the curve stops. */
struct curve_segment {
    const struct curve_point *point;
    const struct series_step *step; /* the point's step */
    struct stencil rows;            /* the rows of the curve's points round it */
};

struct crossing_writer {
    struct job *job;
    struct inner_cases *cases;
    bool solved[MAX_COLUMNS];               /* for each column, whether polish or modeinfo would write it */
    unsigned needs[MAX_COLUMNS], all_needs; /* and the ASK_ bits that it takes */
    const struct curves *curves;
    bool as_numbers; /* write the value of an operand that is a formula, for a row that will not be solved
                        again */
    struct quantities quantities;
    struct buffer text;
    uint32_t start[MAX_COLUMNS + 1];
};

struct crossing_writer *crossing_writer_open(const struct store *store, const struct series *series,
                                             const struct curves *curves);
void crossing_writer_free(struct crossing_writer *writer);

/* The segment beside a point, with the nearby rows for interpolation. The writer moves to the point's case.
 */
struct curve_segment segment_begin(struct crossing_writer *writer, const struct curve_point *point);

/* Some of a stream's columns. */
#define MOST_WANTED 64
struct wanted_columns {
    int count, column[MOST_WANTED];
};

/* The numbers in those columns at a point of a curve; NaN for a cell that has none. */
void point_values(const struct crossing_writer *writer, const struct curve_point *point,
                  const struct wanted_columns *wanted, double complex *values);

/* The same in the row at `along`. If `root` is NULL, the cells are interpolated. */
void crossing_row_values(struct crossing_writer *writer, const struct curve_segment *segment, double along,
                         const struct root *root, const struct wanted_columns *wanted,
                         double complex *values);

/* Writes a point's own row, with the number of its curve. */
void point_write(struct crossing_writer *writer, const struct curve_point *point);

/* Writes the whole row at `along`, with its warnings. Unless `exact` is NaN, `column` gets that value. */
void crossing_row_write(struct crossing_writer *writer, const struct curve_segment *segment, double along,
                        const struct root *root, int column, double exact);

/* Gives a warning about the job's case, or with --strict exits. */
void crossing_warn(struct crossing_writer *writer, const char *text);
