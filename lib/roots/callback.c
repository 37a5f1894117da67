#include "roots/callback.h"

#include "roots/domain/domains.h"

#define PER_CALL 64 /* the most points that the callback is given at once */

void callback_evaluate(const struct function *function, const struct chart *chart, size_t n,
                       const double complex *x, unsigned want, struct sample *out)
{
    const struct callback_function *self = (const struct callback_function *)function;
    for (size_t done = 0; done < n; done += PER_CALL) {
        double complex z[PER_CALL], f[PER_CALL], df[PER_CALL];
        size_t count = n - done < PER_CALL ? n - done : PER_CALL;
        for (size_t i = 0; i < count; i++) {
            z[i] = chart_z(chart, x[done + i]);
            f[i] = df[i] = NAN;
        }
        if (!*self->stopped &&
            self->given.evaluate(self->given.context, count, z, f, want & WANT_SLOPE ? df : NULL))
            *self->stopped = true;
        for (size_t i = 0; i < count; i++)
            out[done + i] = (struct sample){f[i], df[i] * chart->turn, 0};
    }
}

static bool pole(const struct function *function, int index, struct pole *out)
{
    const struct winding_function *given = &((const struct callback_function *)function)->given;
    if ((size_t)index >= given->pole_count)
        return false;
    *out = (struct pole){given->poles[index].z, given->poles[index].order};
    return true;
}

void callback_init(struct callback_function *self, const struct winding_function *given, bool *stopped)
{
    self->given = *given;
    self->stopped = stopped;
    static const struct function_type type = {.evaluate = callback_evaluate, .opaque = true, .pole = pole};
    self->function = (struct function){&type, {.type = &plain_domain}, .has_slope = given->has_derivative};
    if (given->has_cut)
        self->function.domain.cut = (struct cut){true, given->branch, given->cut / 180 * PI};
}
