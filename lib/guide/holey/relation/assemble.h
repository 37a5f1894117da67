/*
 * The matrix of the multipole method. Inside an inclusion are regular waves with the amplitudes a, which are
 * the unknowns, and the outgoing waves b of the inclusions in it. Continuity turns those into regular and
 * outgoing waves outside it:
 *
 *     regular = P·a + P′·b        outgoing = Q·a + Q′·b
 *
 * Its rows say that those regular waves are the sum of its neighbours' outgoing waves and its parent's
 * regular ones. Nothing is inverted, so the determinant has no poles.
 */
#pragma once

#include "guide/holey/relation/tables.h"
#include "roots/matrix/determinant.h"

/* What an original inclusion sends out, as linear functions of the unknowns. */
struct source {
    struct amplitudes (*response)[2][HELICITIES]; /* by order: what is outside for a unit wave inside */
    double complex *inner, *outer; /* b and Q′·b, with a column for each unknown of the inclusions in it */
};

struct assembly {
    const struct tables *tables;
    const struct dense *dense;
    struct source *source; /* by inclusion */
    struct matrix *matrix;
};

/*
 * Fills a matrix of zeros that has a row for each of the series' unknowns. False if memory runs out. Free the
 * assembly either way.
 */
bool assemble(struct assembly *assembly, const struct tables *tables, const struct dense *dense,
              struct matrix *matrix);
void assembly_free(struct assembly *assembly);

/* For a class with a parity: keeps the rows with σ = 1, and adds each column with σ = −1 to its mirror
 * partner's. */
void fold_by_mirror(const struct series *series, const struct matrix *whole, struct matrix *half);
