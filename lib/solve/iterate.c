#include "solve/iterate.h"

/* Enough for two roots 1e-15 of the scale apart: until they part, each step gains a factor of 3. */
#define MAX_STEPS 48

struct walker {
    struct point *point;
    double complex x, before;
    struct sample sample_before;
    double last_step;
    bool done;
};

double complex secant_step(struct sample here, struct sample before, double complex apart,
                           double complex log_known)
{
    double complex other = before.f * cexp(before.scale - here.scale + log_known);
    return here.f == 0 ? 0 : apart * quotient(here.f, here.f - other);
}

static double complex next_step(const struct search *search, const struct walker *all, int count,
                                const struct walker *w, struct sample sample)
{
    double complex rivals = 0;
    for (const struct walker *other = all; other < all + count; other++)
        if (other != w && other->x != w->x && is_finite(other->x))
            rivals += search->derivative_free ? clog(quotient(w->x - other->x, w->before - other->x))
                                              : reciprocal(w->x - other->x);
    if (search->derivative_free)
        return secant_step(sample, w->sample_before, w->x - w->before,
                           rivals + known_log_ratio(search, w->x, w->before));
    return sample.f == 0 ? 0
                         : quotient(sample.f, sample.df - sample.f * (rivals + known_slope(search, w->x)));
}

static bool has_converged(const struct search *search, const struct walker *w, double step, double rounding)
{
    const struct function *function = search->function;
    /* Steps also shrink on the way into a branch point. */
    if (function->unfolds && !search->chart.logarithmic &&
        step > 1e-3 * magnitude(search->chart.origin - function->branch + w->x))
        return false;
    /* The next step would be about step·ratio² for Newton's method, and below step·ratio for the secant. */
    double ratio = step / w->last_step;
    return step <= 4 * rounding ||
           (ratio < 1e-3 && step * ratio * (search->derivative_free ? 1 : ratio) <= rounding / 4);
}

static void start_secants(struct search *search, struct walker *walkers, int count, double scale)
{
    double complex x[MAX_RANK];
    struct sample samples[MAX_RANK];
    for (int i = 0; i < count; i++)
        x[i] = walkers[i].before = walkers[i].x + 1e-7 * scale + 1e3 * resolution(search, walkers[i].x);
    search_evaluate(search, (size_t)count, x, samples);
    for (int i = 0; i < count; i++)
        walkers[i].sample_before = samples[i];
}

void iterate(struct search *search, struct point *points, int count, double scale, double leash)
{
    struct walker walkers[MAX_RANK];
    for (int i = 0; i < count; i++) {
        walkers[i] = (struct walker){.point = &points[i], .x = points[i].x};
        points[i].error = NAN;
    }
    if (search->derivative_free && count > 0)
        start_secants(search, walkers, count, scale);

    for (int round = 0; round < MAX_STEPS; round++) {
        struct walker *active[MAX_RANK];
        double complex x[MAX_RANK], steps[MAX_RANK];
        struct sample samples[MAX_RANK];
        size_t n = 0;
        for (struct walker *w = walkers; w < walkers + count; w++)
            if (!w->done) {
                active[n] = w;
                x[n++] = w->x;
            }
        if (n == 0)
            return;
        search_evaluate(search, n, x, samples);
        for (size_t i = 0; i < n; i++)
            steps[i] = next_step(search, walkers, count, active[i], samples[i]);
        for (size_t i = 0; i < n; i++) {
            struct walker *w = active[i];
            /* The second term is for a root at the origin, where relative precision never ends. */
            double step = magnitude(steps[i]),
                   rounding = resolution(search, w->x) + 1e-3 * DBL_EPSILON * scale;
            w->before = w->x;
            w->sample_before = samples[i];
            w->x -= steps[i];
            w->done = true;
            if (!(magnitude(w->x - w->point->x) <= leash))
                w->x = NAN;
            else if (has_converged(search, w, step, rounding))
                *w->point = (struct point){w->x, 1, rounding + smaller(step, 4 * rounding)};
            else
                w->done = false;
            w->last_step = step;
        }
    }
}
