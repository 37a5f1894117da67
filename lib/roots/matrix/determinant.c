#include "roots/matrix/determinant.h"

#include "base/crew.h"

#include <stdlib.h>

/* A smaller matrix is factored in less time than it takes to start a thread. */
#define LEAST_SHARED_SIZE 16

bool matrix_new(struct matrix *m, int n)
{
    m->n = n;
    m->a = calloc((size_t)n * (size_t)n + 1, sizeof *m->a);
    m->row_twos = calloc(2 * (size_t)n + 1, sizeof *m->row_twos);
    m->column_twos = m->row_twos ? m->row_twos + n : NULL;
    return m->a && m->row_twos;
}

void matrix_free(struct matrix *m)
{
    free(m->a);
    free(m->row_twos);
}

/* The exponent that brings the largest of some entries to between 1 and 2; 0 if they are all zero. */
static int twos_to_remove(double largest)
{
    return largest >= DBL_MIN && largest < 1 / DBL_MIN ? twos_in(largest) : 0;
}

/*
 * Scales each column and then each row to a largest entry near 1, so that pivoting compares like with like.
 * `row` is room for n numbers.
 */
static void equilibrate(struct matrix *m, double *row)
{
    size_t n = (size_t)m->n;
    memset(row, 0, n * sizeof *row);
    for (size_t j = 0; j < n; j++) {
        double complex *column = m->a + j * n;
        double largest = 0;
        for (size_t i = 0; i < n; i++)
            largest = larger(larger_part(column[i]), largest);
        int twos = twos_to_remove(largest);
        double factor = two_to(-twos);
        m->column_twos[j] += twos;
        for (size_t i = 0; i < n; i++)
            row[i] = larger(larger_part(column[i] *= factor), row[i]);
    }
    for (size_t i = 0; i < n; i++) {
        m->row_twos[i] += twos_to_remove(row[i]);
        row[i] = two_to(-twos_to_remove(row[i]));
    }
    for (size_t j = 0; j < n; j++)
        for (size_t i = 0; i < n; i++)
            m->a[i + j * n] *= row[i];
}

/* Gives `slope` the exponents of `at`, and if step is not 0 turns it into (slope − at)/step. */
static void align_slope(const struct matrix *at, struct matrix *slope, double step, double *row)
{
    size_t n = (size_t)at->n;
    double own = step != 0, per_step = step != 0 ? 1 / step : 1;
    for (size_t i = 0; i < n; i++)
        row[i] = two_to(slope->row_twos[i] - at->row_twos[i]);
    for (size_t j = 0; j < n; j++) {
        double column = two_to(slope->column_twos[j] - at->column_twos[j]);
        for (size_t i = 0; i < n; i++)
            slope->a[i + j * n] =
                (slope->a[i + j * n] * (row[i] * column) - own * at->a[i + j * n]) * per_step;
    }
}

bool pencil_at(struct pencil *p, const struct determinant *self, const struct chart *chart, double complex x,
               bool with_slope)
{
    double step = 0, *row = malloc(((size_t)self->size + 1) * sizeof *row);
    *p = (struct pencil){.pivot = malloc(((size_t)self->size + 1) * sizeof *p->pivot)};
    bool sound = row && p->pivot && matrix_new(&p->factors, self->size) &&
                 (!with_slope || matrix_new(&p->slope, self->size)) &&
                 self->fill(self, chart, x, &p->factors, with_slope ? &p->slope : NULL, &step);
    if (sound) {
        equilibrate(&p->factors, row);
        if (with_slope)
            align_slope(&p->factors, &p->slope, step, row);
        dense_factor(&self->dense, self->size, p->factors.a, p->pivot);
    }
    free(row);
    return sound;
}

void pencil_free(struct pencil *p)
{
    matrix_free(&p->factors);
    matrix_free(&p->slope);
    free(p->pivot);
}

static struct sample product_of_pivots(const struct pencil *p)
{
    size_t n = (size_t)p->factors.n;
    double complex product = 1;
    double twos = 0;
    for (size_t i = 0; i < n; i++) {
        struct scaled next = scaled_of(product * p->factors.a[i * n + i], 0);
        product = p->pivot[i] == (int)i + 1 ? next.mantissa : -next.mantissa;
        twos += (double)next.twos + p->factors.row_twos[i] + p->factors.column_twos[i];
    }
    return (struct sample){product, 0, twos * LOG_2};
}

/* tr(A⁻¹A′). It uses up the factors. */
static double complex logarithmic_slope(const struct dense *dense, struct pencil *p)
{
    size_t n = (size_t)p->factors.n;
    double complex trace = 0;
    if (!dense_invert(dense, p->factors.n, p->factors.a, p->pivot))
        return NAN;
    for (size_t j = 0; j < n; j++)
        for (size_t i = 0; i < n; i++)
            trace += times(p->factors.a[j + i * n], p->slope.a[i + j * n]);
    return trace;
}

struct points {
    const struct determinant *self;
    const struct chart *chart;
    const double complex *x;
    bool with_slope;
    struct sample *out;
};

static void evaluate_point(void *context, size_t i)
{
    const struct points *points = context;
    struct sample *out = &points->out[i];
    struct pencil pencil;
    bool sound = pencil_at(&pencil, points->self, points->chart, points->x[i], points->with_slope);
    *out = sound ? product_of_pivots(&pencil) : (struct sample){NAN, NAN, 0};
    if (sound && points->with_slope)
        out->df = out->f * logarithmic_slope(&points->self->dense, &pencil);
    pencil_free(&pencil);
}

void determinant_evaluate(const struct function *function, const struct chart *chart, size_t n,
                          const double complex *x, unsigned want, struct sample *out)
{
    const struct determinant *self = (const struct determinant *)function;
    crew_run(self->size >= LEAST_SHARED_SIZE ? function->crew : NULL, n, evaluate_point,
             &(struct points){self, chart, x, want & WANT_SLOPE, out});
}
