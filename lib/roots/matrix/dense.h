/*
 * Dense linear algebra on large matrices, which are stored by columns. It uses OpenBLAS, which is loaded only
 * when it is needed, so that other work starts no slower. Without it the reference routines serve.
 */
#pragma once

#include "base/arith.h"

/* The routines of OpenBLAS; all NULL if it is not loaded. */
struct dense {
    void (*getrf)(const int *m, const int *n, double complex *a, const int *lda, int *pivot, int *info);
    void (*getri)(const int *n, double complex *a, const int *lda, const int *pivot, double complex *work,
                  const int *work_size, int *info);
    void (*getrs)(const char *transpose, const int *n, const int *columns, const double complex *a,
                  const int *lda, const int *pivot, double complex *b, const int *ldb, int *info,
                  size_t length);
    void (*gemm)(int layout, int transpose_a, int transpose_b, int m, int n, int k, const void *alpha,
                 const void *a, int lda, const void *b, int ldb, const void *beta, void *c, int ldc);
};

/* Nothing needs to be freed. */
struct dense dense_open(void);

/*
 * Replaces a with its LU factors. `pivot` has n places. A pivot that is exactly zero is made tiny, so that
 * the factors can always be used to solve.
 */
void dense_factor(const struct dense *dense, int n, double complex *a, int *pivot);

/* From those factors: replaces them with the inverse, which is false if memory runs out; or b with a⁻¹b. */
bool dense_invert(const struct dense *dense, int n, double complex *factors, const int *pivot);
void dense_solve(const struct dense *dense, int n, const double complex *factors, const int *pivot,
                 int columns, double complex *b);

/* Part of a matrix: where it starts, and the distance between its columns. */
struct block {
    double complex *at;
    int stride;
};

/* c += a·b, where a has this many rows and `inner` columns. */
void dense_add_product(const struct dense *dense, int rows, int inner, int columns, struct block a,
                       struct block b, struct block c);
