/*
 * The root is found again at six frequencies 1 + s times its own, with the same terms of the series, and
 * differenced. Its null vector leads the way, so that it is not taken for a neighbour. What is followed is v
 * = k₀²(n_eff² − ε_b), which changes little; then β² = (1 + s)²(k₀²ε_b + v).
 */
#include "guide/holey/modes/tuning.h"

#include "roots/matrix/nearest.h"
#include "roots/truncated/follow.h"

#include <stdlib.h>

#define FIRST_STEP 5e-4 /* at which rounding and the formulas' own error are both near 1e-9 in d²β²/ds² */
#define SHRINK 6        /* by which the step is divided beside a cutoff or an avoided crossing */
#define TRIES 4
#define SIDE 3     /* points on each side */
#define PROBE 1e-7 /* a shift, or a change in ε, that gives a first derivative */
#define NEWTON_STEPS 8
#define SHORT_STEP 1e3 /* roundings: the step after one so short would be lost in them */
#define SAME_MODE 0.5  /* the least |⟨u, v⟩|² of its vectors at two frequencies */
#define GOOD_ENOUGH 1e-9

/* How many times the error of a root its derivatives may be off by, through the truncation of the series. */
#define TRUNCATION_GAIN 10

struct tuner_state {
    const struct solution *solution;
    struct multipole *tuned;
    struct chart chart;
    double complex x, *vector;
    double noise; /* in x */
};

/* Finds the tuned determinant's root near x. NaN if it is lost. */
static double complex root_near(struct tuner_state *t, double complex x)
{
    const struct solution *s = t->solution;
    const struct determinant *determinant = &t->tuned->determinant;
    double complex step = INFINITY;
    for (int round = 0; round < NEWTON_STEPS && magnitude(step) > SHORT_STEP * t->noise; round++) {
        struct pencil pencil;
        double complex likeness = 0;
        double length2 = 0;
        bool sound = pencil_at(&pencil, determinant, &t->chart, x, true);
        for (int i = 0; i < determinant->size && sound; i++)
            t->vector[i] = s->vector[i] * two_to(pencil.factors.column_twos[i] - s->twos[i]);
        step = sound ? pencil_vector(&pencil, &determinant->dense, t->vector) : NAN;
        for (int i = 0; i < determinant->size && sound; i++) {
            double complex own = t->vector[i] * two_to(s->twos[i] - pencil.factors.column_twos[i]);
            likeness += conj(s->vector[i]) * own;
            length2 += norm2(own);
        }
        pencil_free(&pencil);
        x += step;
        if (magnitude(step) <= SHORT_STEP * t->noise && norm2(likeness) > SAME_MODE * length2)
            return x;
    }
    return NAN;
}

static double complex change_in_v(const struct tuner_state *t, double complex x)
{
    return t->chart.logarithmic ? cexp(x) - cexp(t->x) : x - t->x;
}

/* dv/ds and d²v/ds² from seven points. Their errors are the differences from five points, and the rounding.
 */
static struct dispersion differences(struct tuner_state *t, double complex rate, double h)
{
    static const double seven[2][SIDE] = {{3.0 / 4, -3.0 / 20, 1.0 / 60}, {3.0 / 2, -3.0 / 20, 1.0 / 90}},
                        five[2][SIDE] = {{2.0 / 3, -1.0 / 12, 0}, {4.0 / 3, -1.0 / 12, 0}};
    struct dispersion d = {0};
    double complex rough[2] = {0}, bend = 0;
    for (int j = 1; j <= SIDE && is_finite(bend); j++) {
        double complex x[2];
        for (int side = 0; side < 2; side++) {
            double s = t->tuned->series.shift = (side ? -j : j) * h;
            x[side] = root_near(t, t->x + s * (rate + s * bend));
            bend = (x[side] - t->x - s * rate) / (s * s);
        }
        rate = (x[0] - x[1]) / (2 * j * h);
        bend = (x[0] + x[1] - 2 * t->x) / (2 * j * h * j * h);
        for (int order = 0; order < 2; order++) {
            double complex pair =
                (change_in_v(t, x[0]) + (order ? 1 : -1) * change_in_v(t, x[1])) / (order ? h * h : h);
            d.derivative[order] += seven[order][j - 1] * pair;
            rough[order] += five[order][j - 1] * pair;
        }
    }
    double noise = t->noise * (t->chart.logarithmic ? magnitude(cexp(t->x)) : 1);
    for (int order = 0; order < 2; order++) {
        d.error[order] = magnitude(d.derivative[order] - rough[order]) + noise / (order ? h * h : h);
        d.error[order] = isnan(d.error[order]) ? INFINITY : d.error[order];
    }
    return d;
}

static struct dispersion best_differences(struct tuner_state *t)
{
    struct dispersion best = {{NAN, NAN}, {INFINITY, INFINITY}, {0, 0}};
    double size = magnitude(t->solution->root.z);
    t->tuned->series.shift = PROBE;
    double complex rate = (root_near(t, t->x) - t->x) / PROBE;
    for (int tries = 0; tries < TRIES && is_finite(rate); tries++) {
        struct dispersion d = differences(t, rate, FIRST_STEP / pow(SHRINK, tries));
        bool better = isinf(best.error[0]);
        for (int order = 0; order < 2; order++)
            if (d.error[order] < best.error[order]) {
                best.derivative[order] = d.derivative[order];
                best.error[order] = d.error[order];
                better = true;
            }
        if (!better || (best.error[0] < GOOD_ENOUGH * size &&
                        best.error[1] < GOOD_ENOUGH * (10 * size + 1000 * magnitude(best.derivative[1]))))
            break;
    }
    t->tuned->series.shift = 0;
    return best;
}

/* Each error in a table's derivatives, times the change in β that a change in that medium's index makes. */
static void add_table_errors(struct tuner_state *t, double complex beta, struct dispersion *d)
{
    const struct holey *h = fiber_of(t->solution);
    for (int i = 0; i < h->media; i++) {
        if (!(h->medium[i].table_error[0] > 0))
            continue;
        t->tuned->series.nudged = i;
        t->tuned->series.nudge = PROBE;
        double complex per_eps = change_in_v(t, root_near(t, t->x)) / PROBE + (i == 0 ? h->k * h->k : 0);
        double per_index = magnitude(per_eps * csqrt(holey_density(h, i)) / beta);
        d->table_error[0] += per_index * h->medium[i].table_error[0] / h->k;
        d->table_error[1] += per_index * h->medium[i].table_error[1] / (h->k * h->k);
    }
}

/* From the derivatives of v in s to those of β in k, by z′ = 2ββ′ and z″ = 2β′² + 2ββ″. */
static void convert(const struct solution *s, double complex beta, double error, struct dispersion *d)
{
    const struct holey *h = fiber_of(s);
    double k = h->k;
    double complex first = k * k * h->medium->change[0] + d->derivative[0],
                   second = k * k * h->medium->change[1] + d->derivative[1];
    double complex slope = (2 * s->root.z + first) / (2 * beta), bend = 2 * s->root.z + 4 * first + second;
    d->derivative[0] = slope / k;
    d->derivative[1] = (bend / 2 - slope * slope) / (beta * k * k);
    d->error[0] += TRUNCATION_GAIN * error;
    d->error[1] = (d->error[1] + TRUNCATION_GAIN * d->error[0]) / (2 * magnitude(beta) * k * k);
    d->error[0] /= 2 * magnitude(beta) * k;
}

struct dispersion solution_dispersion(const struct solution *s, double error)
{
    const struct function *function = &s->multipole->determinant.function;
    struct tuner_state t = {s, malloc(sizeof *t.tuned), root_chart(function, &s->root),
                            .vector = malloc((size_t)s->multipole->determinant.size * sizeof *t.vector)};
    struct dispersion d = {{NAN, NAN}, {INFINITY, INFINITY}, {0, 0}};
    double complex beta = csqrt(s->root.z + CMPLX(0, 0));
    if (t.tuned && t.vector) {
        *t.tuned = *s->multipole;
        t.noise = root_noise(function, &s->root) * (t.chart.logarithmic ? 1 : magnitude(s->root.offset));
        t.x = root_near(&t, root_coordinate(function, &t.chart, &s->root));
        d = best_differences(&t);
        convert(s, beta, error, &d);
        add_table_errors(&t, beta, &d);
    }
    free(t.tuned);
    free(t.vector);
    return d;
}
