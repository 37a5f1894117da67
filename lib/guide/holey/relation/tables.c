#include "guide/holey/relation/tables.h"

#include <stdlib.h>

/*
 * A step is SLOPE_SHARE of the distance in β² over which the waves change across the fiber, but no more than
 * BRANCH_SHARE of the distance to a logarithm or square root in the matrix. Rounding sets the least step.
 */
#define SLOPE_SHARE 2e-7
#define FAR_PHASE \
    5 /* once every wave has more than this wR, its rounding grows with that, and so must the share */
#define WIDEST_SHARE 1e-4
#define BRANCH_SHARE 1e-5
/* Below (wR)² = CLOSE, what changes with w² is a small part of the matrix, so the share grows, up to
 * CLOSEST_SHARE. */
#define CLOSE 1e-4
#define CLOSEST_SHARE 1e-3
#define LEAST_STEP (64 * DBL_EPSILON)
#define LINEAR_LOG 50 /* this far left in log(β² − k²ε_b), the matrix is linear in that logarithm */

static double complex tuned_density(const struct series *s, int medium)
{
    const double complex *change = s->holey->medium[medium].change;
    return holey_density(s->holey, medium) + s->shift * (change[0] + s->shift / 2 * change[1]) +
           (medium == s->nudged ? s->nudge : 0);
}

/* ε_b − ε, with the small changes kept apart so that they are not lost in rounding. */
static double complex contrast_of(const struct series *s, int medium)
{
    const struct holey_medium *background = s->holey->medium, *own = background + medium;
    return holey_density(s->holey, 0) - holey_density(s->holey, medium) +
           (s->shift * (background->change[0] - own->change[0] +
                        s->shift / 2 * (background->change[1] - own->change[1])) +
            s->nudge * ((s->nudged == 0) - (s->nudged == medium)));
}

/* A chart centred on zero is taken from the fiber's own branch point, so a tuned series keeps the same
 * offset. */
static double complex offset_at(const struct holey *h, const struct chart *chart, double complex x)
{
    return chart->logarithmic ? cexp(x) : chart->origin - h->k * h->k * holey_density(h, 0) + x;
}

/*
 * Inside a circle either sign of w would do, if the series were whole. Cut short, it differs a little between
 * the two, so the sign changes off the real axis of β², where the roots lie. But it changes before K grows
 * much across the fiber.
 */
static double complex inner_rate(double complex w2, double size)
{
    double complex w = csqrt(w2);
    return cimag(w) > creal(w) && creal(w) * size < 1 ? -w : w;
}

static void set_waves(struct tables *t, const struct chart *chart, double complex x, double step)
{
    const struct series *s = t->series;
    const struct holey *h = s->holey;
    double k2 = h->k * h->k; /* not tuned, so that a mode stays near its place in the chart */
    double complex w2 = offset_at(h, chart, x) / k2,
                   moved = (chart->logarithmic ? w2 * expm1(step) : step / k2);
    double complex log_w2 =
        chart->logarithmic ? x + step - log(k2) : log_near(w2 + moved, cimag(log_near(w2, chart->theta)));
    t->k = h->k * (1 + s->shift);
    t->beta = sqrt_facing(tuned_density(s, 0) + w2 + moved, csqrt(tuned_density(s, 0) + w2));
    t->waves[0] = waves_in(tuned_density(s, 0), t->beta, log_w2 / 2);
    for (int i = 0; i < h->media; i++) {
        double complex own = contrast_of(s, i) + w2, facing = inner_rate(own, t->k * h->radius);
        t->inner[i] = waves_in(tuned_density(s, i), t->beta, clog(sqrt_facing(own + moved, facing)));
    }
}

bool tables_at(struct tables *t, const struct series *s, const struct chart *chart, double complex x,
               double step)
{
    const struct holey *h = s->holey;
    size_t bytes = 1;
    for (int i = 0; i < h->inclusions; i++)
        if (h->inclusion[i].original == i)
            bytes += 2 * face_bytes(s->part[i].orders.highest) *
                     (size_t)(h->inclusion[i].last - h->inclusion[i].first + 1);
    *t = (struct tables){s, .waves = malloc(((size_t)h->media + 1) * sizeof *t->waves),
                         .face = malloc((size_t)h->interfaces * sizeof *t->face), .room = malloc(bytes)};
    if (!t->waves || !t->face || !t->room)
        return false;
    t->inner = t->waves + 1;
    set_waves(t, chart, x, step);
    char *room = t->room;
    for (int i = 0; i < h->inclusions; i++) {
        const struct inclusion *own = &h->inclusion[i];
        for (int c = own->first; c <= own->last && own->original == i; c++) {
            bool in_background = c == own->first && own->parent == NO_INCLUSION;
            const struct waves *sides[] = {&t->inner[h->interface[c].medium],
                                           in_background ? t->waves : &t->inner[medium_outside(h, i, c)]};
            for (int side = INSIDE; side <= OUTSIDE; side++, room += face_bytes(s->part[i].orders.highest))
                t->face[c][side] =
                    face_at(sides[side], t->k * h->interface[c].radius, s->part[i].orders.highest, room);
        }
    }
    return true;
}

void tables_free(struct tables *t)
{
    free(t->waves);
    free(t->face);
    free(t->room);
}

double slope_step(const struct series *s, const struct chart *chart, double complex x)
{
    const struct holey *h = s->holey;
    double k2 = h->k * h->k;
    double complex offset = offset_at(h, chart, x);
    double slowest = INFINITY;
    for (int i = 0; i < h->media; i++)
        slowest = smaller(h->radius * sqrt(magnitude(offset + k2 * contrast_of(s, i))), slowest);
    double share = smaller(SLOPE_SHARE * larger(slowest / FAR_PHASE, 1), WIDEST_SHARE);
    double step = share * (1 + slowest) / (h->radius * h->radius);
    double nearest = magnitude(offset + k2 * holey_density(h, 0));
    for (int i = 0; i < h->inclusions; i++)
        if (has_children(h, i))
            nearest = smaller(magnitude(offset + k2 * contrast_of(s, inner_circle(h, i)->medium)), nearest);
    double to_branch = smaller(
        BRANCH_SHARE * sqrt(larger(CLOSE / (magnitude(offset) * h->radius * h->radius), 1)), CLOSEST_SHARE);
    if (chart->logarithmic) {
        double depth = (2 * log(h->radius) + creal(x)) / -LINEAR_LOG;
        step = depth > 1 ? BRANCH_SHARE * magnitude(x)
                         : smaller(smaller(step, BRANCH_SHARE * nearest) / magnitude(offset), to_branch);
    } else {
        step = smaller(step, smaller(BRANCH_SHARE * nearest, to_branch * magnitude(offset)));
    }
    return larger(step, LEAST_STEP * (chart->logarithmic ? magnitude(x) : magnitude(offset)));
}

int carry_outwards(const struct tables *t, int inclusion, int circle, int m, struct amplitudes *sets,
                   int count)
{
    cross_circle(&t->face[circle][INSIDE], &t->face[circle][OUTSIDE], m, sets, count);
    if (circle == t->series->holey->inclusion[inclusion].first)
        return 0;
    int growth = t->face[circle][OUTSIDE].twos[abs(m)] - t->face[circle - 1][INSIDE].twos[abs(m)];
    for (struct amplitudes *a = sets; a < sets + count; a++)
        for (int s = 0; s < HELICITIES; s++)
            a->of[OUTGOING][s] *= two_to(-2 * growth);
    return growth;
}
