/* The roots and poles known so far, and their removal from F′/F and log F (the paper's deflation). */
#pragma once

#include "roots/moments/point.h"

#define DEFLATION_REACH \
    1.5 /* radii of a circle: known points within this are deflated, and iterates may go so far */

/* Declares a pole, to be deflated. A function that is free of poles ignores it. */
void search_declare_pole(struct search *search, struct pole pole);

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
