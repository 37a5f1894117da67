/* Roots and poles in the coordinate of the chart that a search is using. */
#pragma once

#include "roots/moments/search.h"

struct point {
    double complex x;
    int order;
    double error;
    double
        width; /* of a multiple one: how far apart its members may lie; `error` is that of their centroid */
};

/* False if the root is on a sheet that the chart does not show. */
bool root_in_chart(const struct search *search, const struct root *root, struct point *out);
struct root root_from_chart(const struct search *search, struct point point);

/* The function's `span` as seen from the chart in use. */
double chart_span(const struct search *search);

/* How closely rounding lets x be placed. */
double resolution(const struct search *search, double complex x);
