/* Quadrature nodes. */
#pragma once

#include "base/arith.h"

/* Gauss–Lobatto: exact to degree 29, with the ends included, and a whole number of vector registers. */
#define PANEL_NODES 16

/* The most that arg F may change between two nodes. A change nearer to π might have gone either way round. */
#define LARGEST_PHASE_STEP 2.5

extern const double lobatto_node[PANEL_NODES], lobatto_legendre[PANEL_NODES];

static inline double lobatto_weight(int i)
{
    return 2.0 / (PANEL_NODES * (PANEL_NODES - 1)) / (lobatto_legendre[i] * lobatto_legendre[i]);
}

/* exp(2πi j/n), for n a power of two and 0 ≤ j < n. */
double complex root_of_unity(int j, int n);

/* Changes the imaginary parts by whole turns to make them continuous. Returns the largest step left. */
double unwrap(double complex *logarithm, int n);
