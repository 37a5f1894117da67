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
    bool solved[MAX_COLUMNS]; /* for each column, whether polish or modeinfo would write it */
    struct quantities quantities;
    struct buffer text;
    uint32_t start[MAX_COLUMNS + 1];
};

struct crossing_writer *crossing_writer_open(const struct store *store, const struct series *series,
                                             const struct curves *curves);
void crossing_writer_free(struct crossing_writer *writer);

/*
 * The real part of one cell of the row at `along`, or NaN if it is empty. If `root` is NULL, the cell is
 * interpolated.
 */
double crossing_row_value(struct crossing_writer *writer, const struct curve_segment *segment, double along,
                          const struct root *root, int column);

/* Writes the whole row at `along`, with its warnings. Unless `exact` is NaN, `column` gets that value. */
void crossing_row_write(struct crossing_writer *writer, const struct curve_segment *segment, double along,
                        const struct root *root, int column, double exact);

/* Gives a warning about the job's case, or with --strict exits. */
void crossing_warn(struct crossing_writer *writer, const char *text);
