/* Roots and poles in the coordinate of the chart that a search is using. */
#pragma once

#include "roots/moments/search.h"

/* A root, or with a negative order a pole, at the coordinate x. */
struct point {
    double complex x;
    int order;
    double error;
    /* For a multiple root or pole, how far apart its members may lie. `error` is that of their centroid. */
    double width;
};

/* False if the root is on a sheet that the chart does not show. */
bool root_in_chart(const struct search *search, const struct root *root, struct point *out);
struct root root_from_chart(const struct search *search, struct point point);

/* z − branch, for the point x of a flat chart that is not turned. */
static inline double complex from_branch(const struct search *search, double complex x)
{
    return search->chart.origin - search->function->domain.cut.branch + x;
}

/* The function's `span` as seen from the chart in use. */
double chart_span(const struct search *search);

/* The distance in x below which rounding, or the search's tolerance, hides where a root near x lies. */
double resolution(const struct search *search, double complex x);
