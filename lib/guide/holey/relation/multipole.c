#include "guide/holey/relation/multipole.h"

#include "guide/holey/relation/assemble.h"
#include "guide/holey/relation/orders.h"
#include "guide/holey/structure/extent.h"
#include "roots/domain/domains.h"
#include "roots/truncated/cluster.h"

#include <stdlib.h>

/* Below (wR)² = exp(NEAR_LOG_W2), the terms that are not polynomial in log w² are under 1e-20. */
#define NEAR_LOG_W2 (-48.0)

/* Given as every level's cost, so that the cap on work is 4000 evaluations and 200 for each root, whatever
 * the size. */
#define NOMINAL_COST 0.025

static bool fill_at(const struct multipole *self, const struct chart *chart, double complex x, double step,
                    struct matrix *matrix)
{
    const struct series *series = &self->series;
    struct tables tables;
    struct assembly assembly = {0};
    struct matrix whole = {0};
    bool folded = series->class.parity;
    bool sound = tables_at(&tables, series, chart, x, step) &&
                 (!folded || matrix_new(&whole, series->unknowns)) &&
                 assemble(&assembly, &tables, &self->determinant.dense, folded ? &whole : matrix);
    if (sound && folded)
        fold_by_mirror(series, &whole, matrix);
    assembly_free(&assembly);
    matrix_free(&whole);
    tables_free(&tables);
    return sound;
}

static bool fill(const struct determinant *determinant, const struct chart *chart, double complex x,
                 struct matrix *at, struct matrix *slope, double *step)
{
    const struct multipole *self = (const struct multipole *)determinant;
    *step = slope_step(&self->series, chart, x);
    return fill_at(self, chart, x, 0, at) && (!slope || fill_at(self, chart, x, *step, slope));
}

struct function multipole_outline(const struct holey *h)
{
    double span = holey_span(h), reach = holey_reach(h), log_scale = -2 * log(h->radius);
    return (struct function){.domain = {.cut = {true, h->k * h->k * holey_density(h, 0), h->cut},
                                        .log_scale = log_scale,
                                        .unfolding = {.near = smaller(log_scale, log(span)) + NEAR_LOG_W2,
                                                      .sector = log(reach),
                                                      .horizon = INFINITY},
                                        .half_plane.reach = reach},
                             .has_slope = true,
                             .pole_free = true,
                             .cost = NOMINAL_COST,
                             .span = span};
}

/* Far from the fiber only the orders m = ±1 have a logarithm of w that stays as w → 0. */
static int logarithms_in(const struct holey *h, struct symmetry_class class)
{
    if (h->turns == 1 || h->turns == 2)
        return class.p == h->turns - 1 ? 2 - abs(class.parity) : 0;
    return abs(class.p) == 1;
}

static void plan(struct series *series, const struct holey *h, struct symmetry_class class, int level,
                 const struct shape *region)
{
    int orders[MAX_CIRCLES];
    choose_orders(h, level, region, orders);
    series_init(series, h, class, orders);
}

int multipole_size(const struct holey *h, struct symmetry_class class, int level, const struct shape *region)
{
    struct series series;
    plan(&series, h, class, level, region);
    return series_size(&series);
}

struct multipole *multipole_new(const struct function *whole, const struct holey *h,
                                struct symmetry_class class, int level, const struct shape *region)
{
    static const struct function_type type = {.evaluate = determinant_evaluate, .find_cluster = find_cluster};
    struct multipole *self = malloc(sizeof *self);
    if (!self)
        return NULL;
    plan(&self->series, h, class, level, region);
    self->determinant = (struct determinant){*whole, series_size(&self->series), dense_open(), fill};
    struct function *function = &self->determinant.function;
    function->type = &type;
    function->domain.type = &branch_point_domain;
    function->domain.half_plane.level = NULL;
    function->domain.unfolding.tail = logarithms_in(h, class);
    return self;
}
