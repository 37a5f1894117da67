#include "roots/callback.h"

#include "roots/domain/domains.h"

#define SECONDS_PER_CUBE 1e-9 /* about the time to factor and invert a matrix, over the cube of its rows */

#define PER_CALL 64 /* the most points that the callback is given at once */

void callback_evaluate(const struct function *function, const struct chart *chart, size_t n,
                       const double complex *x, unsigned want, struct sample *out)
{
    const struct callback_function *self = (const struct callback_function *)function;
    if (self->options.matrix) {
        determinant_evaluate(function, chart, n, x, want, out);
        return;
    }
    for (size_t done = 0; done < n; done += PER_CALL) {
        double complex z[PER_CALL], f[PER_CALL], df[PER_CALL], scale[PER_CALL],
            *slope = want & WANT_SLOPE ? df : NULL;
        size_t count = n - done < PER_CALL ? n - done : PER_CALL;
        for (size_t i = 0; i < count; i++) {
            z[i] = chart_z(chart, x[done + i]);
            f[i] = df[i] = NAN;
            scale[i] = 0;
        }
        if (!*self->stopped &&
            (self->options.evaluate_scaled
                 ? self->options.evaluate_scaled(self->given.context, count, z, f, slope, scale)
                 : self->given.evaluate(self->given.context, count, z, f, slope)))
            *self->stopped = true;
        for (size_t i = 0; i < count; i++)
            out[done + i] = (struct sample){f[i], df[i] * chart->turn, scale[i]};
    }
}

static bool fill(const struct determinant *determinant, const struct chart *chart, double complex x,
                 struct matrix *at, struct matrix *slope, double *step)
{
    const struct callback_function *self = (const struct callback_function *)determinant;
    *step = 0;
    if (!*self->stopped &&
        self->options.matrix(self->given.context, chart_z(chart, x), at->a, slope ? slope->a : NULL))
        *self->stopped = true;
    for (size_t i = 0; slope && chart->turn != 1 && i < self->options.rows * self->options.rows; i++)
        slope->a[i] *= chart->turn;
    return !*self->stopped;
}

static bool pole(const struct function *function, int index, struct pole *out)
{
    const struct winding_function *given = &((const struct callback_function *)function)->given;
    if ((size_t)index >= given->pole_count)
        return false;
    *out = (struct pole){given->poles[index].z, given->poles[index].order};
    return true;
}

void callback_init(struct callback_function *self, const struct winding_function *given,
                   const struct winding_options *options, bool *stopped)
{
    static const struct function_type type = {.evaluate = callback_evaluate, .opaque = true, .pole = pole};
    double rows = options->matrix ? (double)options->rows : 0;
    self->given = *given;
    self->options = *options;
    self->stopped = stopped;
    self->determinant = (struct determinant){{&type,
                                              {.type = &plain_domain},
                                              .has_slope = given->has_derivative,
                                              .cost = SECONDS_PER_CUBE * rows * rows * rows,
                                              .budget = options->budget},
                                             (int)rows,
                                             options->matrix ? dense_open() : (struct dense){0},
                                             fill};
    if (given->has_cut)
        self->determinant.function.domain.cut = (struct cut){true, given->branch, given->cut / 180 * PI};
}
