/* The solver's bookkeeping: evaluations, charts, and the roots and poles known so far. */
#ifndef KNOWN_H
#define KNOWN_H

#include "solve/solve.h"

#define MAX_BATCH 64 /* points in one call of search_integrand */

/* A root or pole in the chart's coordinate. */
struct point {
    double complex x;
    int order;
    double error;
    double
        width; /* of a multiple one: how far apart its members may lie; `error` is that of their centroid */
};

void search_evaluate(struct search *search, size_t n, const double complex *x, struct sample *out);

/* F′/F unless the search is derivative-free, and log F if search_has_values(). False if any is not finite. */
bool search_integrand(struct search *search, size_t n, const double complex *x, double complex *slope,
                      double complex *logarithm);

static inline bool search_has_values(const struct search *search)
{
    return search->derivative_free || search->function->opaque;
}

bool search_exhausted(const struct search *search);
void search_give_up(struct search *search, struct box box, const char *reason);

/* The flat chart that holds points near z most exactly. */
struct chart flat_chart(const struct function *function, double complex z, double theta);
struct chart logarithmic_chart(const struct function *function);

/* False if the root is on a sheet that the chart does not show. */
bool root_in_chart(const struct search *search, const struct root *root, struct point *out);
struct root root_from_chart(const struct search *search, struct point point);

/* The function's `span` as seen from the chart in use. */
double chart_span(const struct search *search);

/* How closely rounding lets x be placed. */
double resolution(const struct search *search, double complex x);

/* Chooses the known points within `reach` of a box for deflation. */
void gather_neighbours(struct search *search, struct box box, double reach);

/* What the neighbours contribute to F′/F and to log F. */
static inline double complex known_slope(const struct search *search, double complex x)
{
    double complex sum = 0;
    for (size_t k = 0; k < search->near_count; k++)
        sum += search->near[k].order * reciprocal(x - search->near[k].x);
    return sum;
}

void deflate_slopes(const struct search *search, size_t n, const double complex *x, double complex *slope);
double complex known_log_ratio(const struct search *search, double complex x, double complex base);

/* The neighbour that the point cannot be told from, or NULL. */
struct neighbour *coinciding(const struct search *search, struct point point);

/* Adds a point to the known ones and the neighbours. If it is there already, the orders add. */
void admit(struct search *search, struct point point);

#endif
