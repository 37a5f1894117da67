#include "guide/material/curve.h"

#include "base/arith.h"

#include <gsl/gsl_interp.h>
#include <stdlib.h>

static int by_wavelength(const void *first, const void *second)
{
    const struct curve_row *a = first, *b = second;
    if (a->wavelength != b->wavelength)
        return a->wavelength < b->wavelength ? -1 : 1;
    return (a->line > b->line) - (a->line < b->line);
}

bool curve_from_rows(struct curve *curve, struct curve_row *rows, size_t count)
{
    qsort(rows, count, sizeof *rows, by_wavelength);
    curve->wavelength = malloc((count + 1) * sizeof(double));
    curve->value = malloc((count + 1) * sizeof(double));
    curve->unit = malloc((count + 1) * sizeof(double));
    if (!curve->wavelength || !curve->value || !curve->unit)
        return false;
    for (const struct curve_row *row = rows; row < rows + count; row++)
        if (row == rows || row->wavelength > row[-1].wavelength) {
            curve->wavelength[curve->count] = row->wavelength;
            curve->unit[curve->count] = row->place;
            curve->value[curve->count++] = row->value;
        }
    return true;
}

void curve_free(struct curve *curve)
{
    free(curve->wavelength);
    free(curve->value);
    free(curve->unit);
}

static double secant(const struct curve *curve, size_t i)
{
    return (curve->value[i + 1] - curve->value[i]) / (curve->wavelength[i + 1] - curve->wavelength[i]);
}

/*
 * The slope at row i: the parabola's through three rows, but at most twice either secant, and 0 at an
 * extremum.
 */
static double steffen_slope(const struct curve *curve, size_t i)
{
    if (i == 0 || i == curve->count - 1)
        return secant(curve, i ? i - 1 : 0);
    const double *x = curve->wavelength + i;
    double left = secant(curve, i - 1), right = secant(curve, i);
    double parabola = (left * (x[1] - x[0]) + right * (x[0] - x[-1])) / (x[1] - x[-1]);
    return (copysign(1, left) + copysign(1, right)) *
           smaller(smaller(fabs(left), fabs(right)), fabs(parabola) / 2);
}

/*
 * Steffen's cubic (Astron. Astrophys. 239, 443, 1990) is monotonic between rows, so k stays zero between
 * zeros and never turns negative. GSL has it too, but aborts the caller's program if it cannot allocate its
 * tables.
 */
double curve_at(const struct curve *curve, double wavelength)
{
    if (curve->count < 2)
        return curve->count ? curve->value[0] : 0;
    const double *x = curve->wavelength, *y = curve->value;
    double at = smaller(larger(wavelength, x[0]), x[curve->count - 1]);
    size_t i = gsl_interp_bsearch(x, at, 0, curve->count - 1);
    double t = (at - x[i]) / (x[i + 1] - x[i]), mean = secant(curve, i);
    double first = steffen_slope(curve, i), second = steffen_slope(curve, i + 1);
    double slope = first + t * (3 * mean - 2 * first - second + t * (first + second - 2 * mean));
    double value = at == x[i + 1] ? y[i + 1] : y[i] + (at - x[i]) * slope;
    /* Rounding must not overshoot. */
    return smaller(larger(value, smaller(y[i], y[i + 1])), larger(y[i], y[i + 1]));
}
