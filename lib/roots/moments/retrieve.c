#include "roots/moments/retrieve.h"

#include <lapacke.h>

#define RANK_ROUNDING 1e-14 /* of the largest singular value: a smaller one is rounding in the SVD */

enum { N = MAX_RANK, WORK = 64 * MAX_RANK };

/* LAPACK answers an infinite entry with NaN and no error, or prints a complaint and stops. */
static bool all_finite(const double complex *s, int count)
{
    for (int i = 0; i < count; i++)
        if (!is_finite(s[i]))
            return false;
    return true;
}

bool retrieve_by_polynomial(const double complex *s, int count, double complex *x)
{
    double complex c[N + 1] = {1}; /* x^count + c[1] x^(count − 1) + … */
    for (int k = 1; k <= count; k++)
        for (int n = 1; n <= k; n++)
            c[k] -= c[k - n] * s[n] / k;
    if (!all_finite(c, count + 1))
        return false;
    if (count <= 2) { /* the usual case after deflation, and a hundred times quicker by hand */
        double complex spread = count == 2 ? csqrt(c[1] * c[1] - 4 * c[2]) : -c[1];
        x[0] = (spread - c[1]) / 2;
        x[count - 1] = count == 2 ? -(spread + c[1]) / 2 : x[0];
        return true;
    }
    double complex companion[N][N] = {{0}}, work[WORK]; /* column by column */
    for (int j = 0; j < count; j++) {
        companion[j][0] = -c[j + 1];
        if (j + 1 < count)
            companion[j][j + 1] = 1;
    }
    return !LAPACKE_zhseqr_work(LAPACK_COL_MAJOR, 'E', 'N', count, 1, count, companion[0], N, x, NULL, 1,
                                work, WORK);
}

/* Solves Σ weight_k x_k^n = s_n for n below the rank. */
static bool find_weights(const double complex *s, int rank, const double complex *x, double complex *weight)
{
    double complex powers[N][N];
    lapack_int pivots[N];
    for (int k = 0; k < rank; k++) {
        weight[k] = s[k];
        for (int n = 0; n < rank; n++)
            powers[k][n] = n ? powers[k][n - 1] * x[k] : 1;
    }
    return !LAPACKE_zgesv_work(LAPACK_COL_MAJOR, rank, 1, powers[0], N, pivots, weight, N) &&
           all_finite(weight, rank);
}

int retrieve_by_pencil(const double complex *s, double noise, double complex *x, double complex *weight)
{
    double complex hankel[N][N], u[N][N], vh[N][N], reduced[N][N] = {{0}}, work[WORK];
    double sigma[N], real_work[8 * N];
    if (!all_finite(s, MOMENTS))
        return 0;
    for (int i = 0; i < N * N; i++)
        hankel[i / N][i % N] = s[i / N + i % N];
    if (LAPACKE_zgesvd_work(LAPACK_COL_MAJOR, 'A', 'A', N, N, hankel[0], N, sigma, u[0], N, vh[0], N, work,
                            WORK, real_work))
        return 0;
    int rank = 0;
    while (rank < N && sigma[rank] > noise + RANK_ROUNDING * sigma[0])
        rank++;

    /* On the leading singular vectors, the pencil of shifted and unshifted moments is an eigenproblem. */
    for (int row = 0; row < rank; row++)
        for (int j = 0; j < N; j++) {
            double complex shifted = 0;
            for (int i = 0; i < N; i++)
                shifted += conj(u[row][i]) * s[i + j + 1];
            for (int column = 0; column < rank; column++)
                reduced[column][row] += shifted * conj(vh[j][column]) / sigma[row];
        }
    bool solved = rank > 0 && all_finite(reduced[0], N * N) &&
                  !LAPACKE_zgeev_work(LAPACK_COL_MAJOR, 'N', 'N', rank, reduced[0], N, x, NULL, 1, NULL, 1,
                                      work, WORK, real_work);
    return solved && all_finite(x, rank) && find_weights(s, rank, x, weight) ? rank : 0;
}
