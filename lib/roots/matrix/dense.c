#include "roots/matrix/dense.h"

#include "base/library.h"

#include <gsl/gsl_cblas.h>
#include <lapacke.h>
#include <stdlib.h>

#define LAPACK_BLOCK 64    /* columns of workspace with which zgetri runs its blocked code */
#define TINY_PIVOT 0x1p-70 /* far below the rounding of an entry of size 1 */

/* A build of OpenBLAS without threads has no locks either, so two of our threads could not use it at once. */
struct dense dense_open(void)
{
    const char *named = getenv("WINDING_BLAS");
    void *library = library_open(named && *named ? named : "libopenblas.so.0");
    struct dense d;
    int (*has_threads)(void);
    bool whole = library && library_find(library, "openblas_get_parallel", &has_threads) && has_threads() &&
                 library_find(library, "zgetrf_", &d.getrf) && library_find(library, "zgetri_", &d.getri) &&
                 library_find(library, "zgetrs_", &d.getrs) && library_find(library, "cblas_zgemm", &d.gemm);
    library_close(library);
    return whole ? d : (struct dense){0};
}

void dense_factor(const struct dense *dense, int n, double complex *a, int *pivot)
{
    if (dense->getrf)
        dense->getrf(&n, &n, a, &n, pivot, &(int){0});
    else
        LAPACKE_zgetrf_work(LAPACK_COL_MAJOR, n, n, a, n, pivot);
    for (size_t i = 0; i < (size_t)n; i++)
        if (a[i * (size_t)n + i] == 0)
            a[i * (size_t)n + i] = TINY_PIVOT;
}

bool dense_invert(const struct dense *dense, int n, double complex *factors, const int *pivot)
{
    int size = n * LAPACK_BLOCK;
    double complex *work = malloc((size_t)size * sizeof *work);
    if (!work)
        return false;
    if (dense->getri)
        dense->getri(&n, factors, &n, pivot, work, &size, &(int){0});
    else
        LAPACKE_zgetri_work(LAPACK_COL_MAJOR, n, factors, n, pivot, work, size);
    free(work);
    return true;
}

void dense_solve(const struct dense *dense, int n, const double complex *factors, const int *pivot,
                 int columns, double complex *b)
{
    if (dense->getrs)
        dense->getrs("N", &n, &columns, factors, &n, pivot, b, &n, &(int){0}, 1);
    else
        LAPACKE_zgetrs_work(LAPACK_COL_MAJOR, 'N', n, columns, factors, n, pivot, b, n);
}

void dense_add_product(const struct dense *dense, int rows, int inner, int columns, struct block a,
                       struct block b, struct block c)
{
    const double complex one = 1;
    if (rows < 1 || inner < 1 || columns < 1)
        return;
    if (dense->gemm)
        dense->gemm(CblasColMajor, CblasNoTrans, CblasNoTrans, rows, columns, inner, &one, a.at, a.stride,
                    b.at, b.stride, &one, c.at, c.stride);
    else
        cblas_zgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, rows, columns, inner, &one, a.at, a.stride,
                    b.at, b.stride, &one, c.at, c.stride);
}
