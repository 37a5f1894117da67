/* The waves of every medium and the Bessel functions on every circle, at one value of β². */
#pragma once

#include "guide/holey/relation/series.h"
#include "guide/holey/relation/waves.h"
#include "roots/function/function.h"

struct tables {
    const struct series *series;
    double k;
    double complex beta;    /* over k */
    struct waves *waves;    /* by medium; the background's are on the sheet of the chart */
    struct waves *inner;    /* by medium, for use inside a circle */
    struct face (*face)[2]; /* inside and outside each circle of an original inclusion */
    void *room;
};

enum { INSIDE, OUTSIDE };

/*
 * For the point x + step of a chart. The square roots that we are free to choose are chosen at x, so that the
 * tables change smoothly with the step. False if memory runs out; free them all the same.
 */
bool tables_at(struct tables *tables, const struct series *series, const struct chart *chart,
               double complex x, double step);
void tables_free(struct tables *tables);

/* A step from x over which a difference quotient of the matrix is good to about six digits. */
double slope_step(const struct series *series, const struct chart *chart, double complex x);

static inline const struct face *outer_face(const struct tables *t, int inclusion)
{
    const struct holey *h = t->series->holey;
    return &t->face[h->inclusion[h->inclusion[inclusion].original].first][OUTSIDE];
}

static inline const struct face *inner_face(const struct tables *t, int inclusion)
{
    const struct holey *h = t->series->holey;
    return &t->face[h->inclusion[h->inclusion[inclusion].original].last][INSIDE];
}

/*
 * Takes sets of amplitudes of order m from inside one circle of an original inclusion to inside the next one
 * out, or from its outermost circle to outside that. Across a shell regular waves grow by a power of two,
 * whose exponent is returned; the amplitudes are left divided by that.
 */
int carry_outwards(const struct tables *tables, int inclusion, int circle, int m, struct amplitudes *sets,
                   int count);
