/* The row of a curve at a place between two cases: solved there, and interpolated only where it must be. */
#pragma once

#include "pipeline/track/curves.h"
#include "pipeline/track/inner_case.h"

/* A stretch of a curve: from a dot to the next, or at an end, to where the curve stops. */
struct stretch_of_curve {
    const struct dot *dot;
    const struct series_step *step; /* the dot's */
    struct stencil rows;            /* of the curve's dots round it */
};

struct spot_writer {
    struct job *job;
    struct inner_cases *cases;
    bool solved[MAX_COLUMNS]; /* for each column, whether polish or modeinfo would write it */
    struct quantities quantities;
    struct buffer text;
    uint32_t start[MAX_COLUMNS + 1];
};

struct spot_writer *spot_writer_open(const struct store *store, const struct series *series,
                                     const struct curves *curves);
void spot_writer_free(struct spot_writer *writer);

/* The real part of one cell of that row, or NaN if it is empty. With no root, it is interpolated. */
double spot_value(struct spot_writer *writer, const struct stretch_of_curve *stretch, double along,
                  const struct root *root, int column);

/* Writes the whole row, with its warnings. If `exact` is a number, the column gets that in place of its own.
 */
void spot_write(struct spot_writer *writer, const struct stretch_of_curve *stretch, double along,
                const struct root *root, int column, double exact);

/* Warns of the job's case, or with --strict exits. */
void spot_warn(struct spot_writer *writer, const char *text);
