/*
 * A plugin that gives a matrix: the TE modes of a film between two mirrors, by finite differences, with z =
 * β².
 *
 *     cc -shared -fPIC $(pkg-config --cflags winding) matrix.c -o matrix.so -lm
 *     singularities ./matrix.so k=12 from=0 to=150 | contours | apm ./matrix.so | polish ./matrix.so
 *
 * On n points a distance h apart, E″ + (k²ε − β²)E = 0 becomes a tridiagonal matrix. With 120 points its
 * determinant is about 1e500. Its roots are β² = k²ε − (2/h)² sin²(jπ/(2n + 2)), for j from 1 to n.
 */
#include <winding.h>

#include <complex.h>
#include <math.h>

enum { K, THICKNESS, EPS, POINTS };

static const struct winding_parameter parameters[] = {{"k", NAN}, {"d", 1}, {"eps", 1}, {"points", 120}, {0}};

static size_t rows(const double complex *p)
{
    return creal(p[POINTS]) >= 1 && creal(p[POINTS]) < 1e6 ? (size_t)creal(p[POINTS]) : 0;
}

static void matrix(const double complex *p, double complex z, double complex *a, double complex *da)
{
    size_t n = rows(p);
    double complex h = p[THICKNESS] / (double)(n + 1);
    for (size_t i = 0; i < n; i++) {
        a[i + n * i] = p[K] * p[K] * p[EPS] - z - 2 / (h * h);
        if (i > 0)
            a[i + n * (i - 1)] = a[i - 1 + n * i] = 1 / (h * h);
        if (da)
            da[i + n * i] = -1;
    }
}

const struct winding_plugin winding_plugin = {
    .abi = WINDING_PLUGIN_ABI, .parameters = parameters, .has_derivative = 1};
const struct winding_plugin_options winding_plugin_options = {.matrix = matrix, .rows = rows};
