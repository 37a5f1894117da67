/*
 * Gaussian elimination with partial pivoting, after rows and columns are scaled by powers of two. By Jacobi's
 * formula, a change dA moves the determinant by det A · tr(A⁻¹ dA). That gives the derivative. It also gives
 * the error bound, with the entries' errors and the elimination's backward error ε|L||U| in place of dA.
 */
#include "formula/value/determinant.h"

#include <lapacke.h>
#include <stdlib.h>

#define TINY_PIVOT 1e-100 /* replaces a zero pivot, so that det A · A⁻¹ stays finite */

struct elimination {
    double row_twos[MAX_MATRIX], column_twos[MAX_MATRIX];
    lapack_int pivot[MAX_MATRIX];
    double complex work[MAX_MATRIX];
    double complex *a, *slope; /* by columns, as LAPACK has them */
    double *error, *size;
    double complex room[];
};

struct elimination *elimination_new(int n)
{
    size_t entries = (size_t)n * (size_t)n;
    struct elimination *e = malloc(sizeof *e + 3 * entries * sizeof *e->room);
    if (e) {
        e->a = e->room;
        e->slope = e->room + entries;
        e->error = (double *)(e->room + 2 * entries);
        e->size = e->error + entries;
    }
    return e;
}

static double exponent_of(const struct bounded *x)
{
    double size = fabs(creal(x->value.x.v)) + fabs(cimag(x->value.x.v)) + x->error;
    return size == 0 ? -INFINITY : logb(size) + x->value.twos;
}

/* Fills in the scaled matrix. Returns log₂ of the factor taken out, or NaN if an entry is not finite. */
static double scale(struct elimination *e, int n, const struct bounded *values, const int *entry)
{
    double total = 0;
    for (int i = 0; i < n * n; i++) {
        e->size[i] = exponent_of(&values[entry[i]]);
        if (!(e->size[i] < INFINITY))
            return NAN;
    }
    for (int by_column = 0; by_column < 2; by_column++)
        for (int i = 0; i < n; i++) {
            double largest = -INFINITY;
            for (int j = 0; j < n; j++)
                largest =
                    larger(by_column ? e->size[j * n + i] - e->row_twos[j] : e->size[i * n + j], largest);
            total += (by_column ? e->column_twos : e->row_twos)[i] = isfinite(largest) ? largest : 0;
        }
    for (int row = 0; row < n; row++)
        for (int column = 0; column < n; column++) {
            const struct bounded *x = &values[entry[row * n + column]];
            double twos = x->value.twos - e->row_twos[row] - e->column_twos[column];
            double factor = twos == 0 ? 1 : exp2(smaller(twos, DBL_MAX_EXP - 1));
            e->a[column * n + row] = factor * x->value.x.v;
            e->slope[column * n + row] = factor * x->value.x.d;
            e->error[column * n + row] = factor * x->error + (x->value.x.v == 0 ? 0 : DBL_MIN);
        }
    return total;
}

static void add_backward_error(struct elimination *e, int n)
{
    int origin[MAX_MATRIX]; /* the row of A that each row of L and U came from */
    for (int i = 0; i < n; i++)
        origin[i] = i;
    for (int i = 0; i < n; i++) {
        int kept = origin[i];
        origin[i] = origin[e->pivot[i] - 1];
        origin[e->pivot[i] - 1] = kept;
    }
    for (int i = 0; i < n * n; i++)
        e->size[i] = fabs(creal(e->a[i])) + fabs(cimag(e->a[i]));
    for (int column = 0; column < n; column++)
        for (int k = 0; k <= column; k++) {
            double u = 2 * DBL_EPSILON * e->size[column * n + k];
            for (int row = k; row < n && u > 0; row++)
                e->error[column * n + origin[row]] += u * (row == k ? 1 : e->size[k * n + row]);
        }
}

struct bounded determinant(struct elimination *e, int n, const struct bounded *values, const int *entry)
{
    struct wide product = {{1, 0}, scale(e, n, values, entry)};
    if (isnan(product.twos))
        return (struct bounded){wide_number(NAN, NAN), INFINITY};
    bool singular = LAPACKE_zgetrf_work(LAPACK_COL_MAJOR, n, n, e->a, n, e->pivot) != 0;
    for (int i = 0; i < n; i++) {
        e->a[i * n + i] = e->a[i * n + i] == 0 ? TINY_PIVOT : e->a[i * n + i];
        product = wide_times(e->pivot[i] == i + 1 ? e->a[i * n + i] : -e->a[i * n + i], product);
    }
    add_backward_error(e, n);
    LAPACKE_zgetri_work(LAPACK_COL_MAJOR, n, e->a, n, e->pivot, e->work, MAX_MATRIX);
    double complex rate = 0;
    double share = 0;
    for (int row = 0; row < n; row++)
        for (int column = 0; column < n; column++) {
            rate += e->a[row * n + column] * e->slope[column * n + row];
            share += magnitude(e->a[row * n + column]) * e->error[column * n + row];
        }
    double error = share * magnitude(product.x.v);
    product.x = (struct dual){singular ? 0 : product.x.v, product.x.v * rate};
    return (struct bounded){product, error};
}
