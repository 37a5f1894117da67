/*
 * Graf's addition theorem (DLMF 10.44.3): waves about one centre as waves about another, a vector d·e^{iθ}
 * away. With j = m − n, the wave of order m adds to the wave of order n
 *
 *     I_j(wd) e^{ijθ}           from a regular wave to a regular one, inside it
 *     (−1)^n K_j(wd) e^{ijθ}    from an outgoing wave to a regular one, beside it
 *     (−1)^j I_j(wd) e^{ijθ}    from an outgoing wave to an outgoing one, round it
 */
#pragma once

#include "guide/holey/relation/series.h"
#include "guide/holey/relation/waves.h"
#include "roots/matrix/dense.h"

/* The waves of one kind on one face. */
struct expansion {
    const struct face *face;
    struct orders orders;
    enum wave_kind kind;
};

/* A sum of translations between two expansions in one medium. */
struct translation {
    struct expansion from, to;
    double complex *sum; /* [n + to.count·m], without the factors that depend on n or on m alone */
    struct scaled *table;
    int *twos;
};

/* False if memory runs out. Free it all the same. */
bool translation_new(struct translation *t, struct expansion from, struct expansion to);
void translation_free(struct translation *t);

/* Adds the waves of a source, with `phase[m]` times each amplitude. `apart` runs from it to the target, times
 * k. */
void translation_add(struct translation *t, double complex apart, const double complex *phase);

/* Writes the whole translation for one helicity as a matrix, times `sign`. */
void translation_write(const struct translation *t, int helicity, double sign, struct block out);
