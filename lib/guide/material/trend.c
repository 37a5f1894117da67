/*
 * Least squares over windows of growing size, by Forsythe's orthogonal polynomials (J. SIAM 5 (1957) 74),
 * which give every degree and its variance at once. Noise falls as the window grows and bias rises, so the
 * fits with the smallest sums of the two are averaged.
 */
#include "guide/material/trend.h"

#include "base/arith.h"

#include <gsl/gsl_interp.h>

#define TOP_DEGREE 8
#define NOISE_ROWS 32
#define MOST_ROWS 400 /* in a fit; a longer window is thinned */
#define SIGMAS 3      /* standard deviations in an error */

struct fit {
    int top;                              /* the highest degree fitted */
    double derivative[TOP_DEGREE + 1][2]; /* for each degree */
    double variance[TOP_DEGREE + 1][2];   /* of each derivative, if a row has variance 1 */
    /* The sum of squares for each degree; the place value of the table's finest last digit. */
    double residual[TOP_DEGREE + 1], unit;
};

static void fit_window(const double *x, const double *y, const double *unit, size_t stride, size_t n,
                       double at, struct fit *fit)
{
    double u[MOST_ROWS], left[MOST_ROWS], p[MOST_ROWS], before[MOST_ROWS],
        half = (x[(n - 1) * stride] - x[0]) / 2;
    double here[3] = {1, 0, 0}, here_before[3] = {0, 0, 0}, norm_before = 1; /* p and its derivatives at 0 */
    *fit = (struct fit){.top = n > TOP_DEGREE ? TOP_DEGREE : (int)n - 1, .unit = INFINITY};
    for (size_t i = 0; i < n; i++) {
        u[i] = (x[i * stride] - at) / half;
        left[i] = y[i * stride] - y[0];
        p[i] = 1;
        before[i] = 0;
        fit->unit = smaller(unit[i * stride], fit->unit);
    }
    for (int degree = 0; degree <= fit->top; degree++) {
        double norm = 0, centre = 0, share = 0;
        for (size_t i = 0; i < n; i++) {
            norm += p[i] * p[i];
            centre += u[i] * p[i] * p[i];
            share += left[i] * p[i];
        }
        for (int d = 0; d < 2 && degree > 0; d++) {
            double own = here[d + 1] / (d ? half * half : half);
            fit->derivative[degree][d] = fit->derivative[degree - 1][d] + share / norm * own;
            fit->variance[degree][d] = fit->variance[degree - 1][d] + own * own / norm;
        }
        for (size_t i = 0; i < n; i++) {
            left[i] -= share / norm * p[i];
            fit->residual[degree] += left[i] * left[i];
            double next = (u[i] - centre / norm) * p[i] - norm / norm_before * before[i];
            before[i] = p[i];
            p[i] = next;
        }
        for (int d = 2; d >= 0; d--) {
            double next =
                (d ? d * here[d - 1] : 0) - centre / norm * here[d] - norm / norm_before * here_before[d];
            here_before[d] = here[d];
            here[d] = next;
        }
        norm_before = norm;
    }
}

/* Sums over the fits, each weighted by its error to the power −4, so that the best few decide. */
struct vote {
    double least_error, first, weight, sum, squares; /* the sums are of differences from the first value */
};

/*
 * Adds each degree's derivatives to the weighted mean. A degree's bias is taken from the next two degrees,
 * since in a symmetric window every other one adds nothing.
 */
static void judge_fit(const struct fit *fit, size_t n, double table_scatter, struct vote *votes)
{
    for (int d = 0; d < 2; d++)
        for (int degree = d + 1; degree + 2 <= fit->top; degree++) {
            double freedom = (double)n - degree - 1, scatter = sqrt(fit->residual[degree] / freedom);
            double rounding = larger(table_scatter, fit->unit / sqrt(12)), value = fit->derivative[degree][d];
            /*
             * Roughly Student's factor. A misfit beyond the table's noise is a feature, and does not average
             * out.
             */
            double noise = larger(scatter * (1 + 4 / freedom), rounding) *
                           (table_scatter > 0 ? smaller(larger(scatter / rounding, 1), sqrt((double)n)) : 1);
            double bias = fabs(fit->derivative[degree + 1][d] - value) +
                          fabs(fit->derivative[degree + 2][d] - fit->derivative[degree + 1][d]);
            double error = SIGMAS * noise * sqrt(fit->variance[degree][d]) + 2 * bias;
            struct vote *v = &votes[d];
            if (error < v->least_error) { /* weights are relative to the best so far */
                double shrink = pow(error / v->least_error, 4), shift = v->first - value;
                *v = (struct vote){error, value, shrink * v->weight, shrink * (v->sum + shift * v->weight),
                                   shrink * (v->squares + shift * (2 * v->sum + shift * v->weight))};
            }
            if (error < INFINITY) {
                double weight = pow(v->least_error / error, 4), apart = value - v->first;
                v->weight += weight;
                v->sum += weight * apart;
                v->squares += weight * apart * apart;
            }
        }
}

/* Widens [first, end) to the `wanted` rows nearest to a point, or to all. */
static void widen(const double *x, size_t count, double at, size_t wanted, size_t *first, size_t *end)
{
    while (*end - *first < wanted && *end - *first < count)
        if (*first > 0 && (*end == count || at - x[*first - 1] < x[*end] - at))
            --*first;
        else
            ++*end;
}

struct trend trend_at(const double *x, const double *y, const double *unit, size_t count, double at)
{
    struct trend trend = {{0, 0}, {INFINITY, INFINITY}};
    struct vote votes[2] = {{.least_error = INFINITY}, {.least_error = INFINITY}};
    struct fit fit;
    size_t first = gsl_interp_bsearch(x, at, 0, count - 1), end = first + 1, from = first, to = end;

    /*
     * In a dense table the noise can be measured once, and a few rows that happen to line up do not hide it.
     */
    double scatter = 0;
    widen(x, count, at, NOISE_ROWS, &from, &to);
    if (to - from == NOISE_ROWS && x[to - 1] - x[from] < at / 4) {
        fit_window(x + from, y + from, unit + from, 1, NOISE_ROWS, at, &fit);
        scatter = sqrt(fit.residual[TOP_DEGREE] / (NOISE_ROWS - TOP_DEGREE - 1));
    }
    for (size_t wanted = 7; end - first < count; wanted += wanted / 2) {
        widen(x, count, at, wanted, &first, &end);
        size_t stride = (end - first + MOST_ROWS - 1) / MOST_ROWS, n = (end - first + stride - 1) / stride;
        fit_window(x + first, y + first, unit + first, stride, n, at, &fit);
        judge_fit(&fit, n, scatter, votes);
    }
    for (int d = 0; d < 2 && votes[d].weight > 0; d++) {
        double mean = votes[d].sum / votes[d].weight;
        trend.derivative[d] = votes[d].first + mean;
        trend.error[d] =
            votes[d].least_error + 2 * sqrt(fabs(votes[d].squares / votes[d].weight - mean * mean));
    }
    return trend;
}
