/* Quadrature nodes. */
#pragma once

#include "base/scaled.h"

/* Gauss–Lobatto: exact to degree 29, with the ends included, and a whole number of vector registers. */
#define PANEL_NODES 16

/* The most that arg F may change between two nodes. A change nearer to π might have gone either way round. */
#define LARGEST_PHASE_STEP 2.5

extern const double lobatto_node[PANEL_NODES], lobatto_legendre[PANEL_NODES], lobatto_weights[PANEL_NODES];

static inline double lobatto_weight(int i)
{
    return lobatto_weights[i];
}

/* A number for each node. The real and imaginary parts are kept apart, so that loops become vector code. */
struct at_nodes {
    double re[PANEL_NODES], im[PANEL_NODES];
};

static inline double complex at_node(const struct at_nodes *z, int i)
{
    return CMPLX(z->re[i], z->im[i]);
}

static inline void set_node(struct at_nodes *z, int i, double complex value)
{
    z->re[i] = creal(value);
    z->im[i] = cimag(value);
}

/*
 * Has gcc compile a function for each width of vector register, of which the loader picks one. In ISO C gcc
 * neither fuses nor reorders arithmetic, so they all give the same bits.
 */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__)
#define EACH_WIDTH __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define EACH_WIDTH
#endif
#define CALLERS_WIDTH static inline __attribute__((always_inline)) /* for what such a function calls */

/* The sum of a term for each node, by halves. */
CALLERS_WIDTH double total_of(const double *term)
{
    double eight[8], four[4];
    for (int i = 0; i < 8; i++)
        eight[i] = term[i] + term[i + 8];
    for (int i = 0; i < 4; i++)
        four[i] = eight[i] + eight[i + 4];
    return (four[0] + four[2]) + (four[1] + four[3]);
}

CALLERS_WIDTH double complex sum_of(const struct at_nodes *z)
{
    return CMPLX(total_of(z->re), total_of(z->im));
}

/* exp(2πi j/n), for n a power of two and 0 ≤ j < n. */
double complex root_of_unity(int j, int n);

/* Changes the imaginary parts by whole turns to make them continuous. Returns the largest step left. */
double unwrap(double complex *logarithm, int n);
