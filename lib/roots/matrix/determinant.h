/* A function that is the determinant of a matrix A(z), whose entries are analytic in z. */
#pragma once

#include "base/scaled.h"
#include "roots/function/function.h"
#include "roots/matrix/dense.h"

/* The matrix whose entry (i, j) is a[i + n·j]·2^(row_twos[i] + column_twos[j]). */
struct matrix {
    int n;
    double complex *a;
    int *row_twos, *column_twos;
};

/* Makes a matrix of zeros. False if memory runs out; it may be freed all the same. */
bool matrix_new(struct matrix *matrix, int n);
void matrix_free(struct matrix *matrix);

/* The first member of such a function. Its type's `evaluate` is determinant_evaluate. */
struct determinant {
    struct function function;
    int size;
    struct dense dense;

    /*
     * Fills in A at x. Unless `slope` is NULL, also fills that with dA/dx; or if it sets *step, with A at x +
     * *step, from which a difference quotient is taken. Both come as zeros. False on failure.
     */
    bool (*fill)(const struct determinant *self, const struct chart *chart, double complex x,
                 struct matrix *at, struct matrix *slope, double *step);
};

/* det A, and its derivative by Jacobi's formula (det A)′ = det A · tr(A⁻¹A′). Points share the crew. */
void determinant_evaluate(const struct function *function, const struct chart *chart, size_t n,
                          const double complex *x, unsigned want, struct sample *out);

/* A and dA/dx at one point, with the same exponents, and with A replaced by its LU factors. */
struct pencil {
    struct matrix factors, slope;
    int *pivot;
};

/* False on failure. Free the pencil either way. Without `with_slope`, `slope` is left empty. */
bool pencil_at(struct pencil *pencil, const struct determinant *self, const struct chart *chart,
               double complex x, bool with_slope);
void pencil_free(struct pencil *pencil);
