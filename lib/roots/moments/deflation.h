/*
 * The paper's deflation: known roots and poles are divided out of F, so that the moments show only unknown
 * ones. Only the known points near the contour in hand are deflated; they are called its neighbours.
 */
#pragma once

#include "roots/moments/nodes.h"
#include "roots/moments/point.h"

/* Known points within this many radii of a circle are deflated, and Newton's iterates may move as far. */
#define DEFLATION_REACH 1.5

/* Declares a pole, to be deflated. A function that is free of poles ignores it. */
void search_declare_pole(struct search *search, struct pole pole);

/* Makes the known points within `reach` of a box the neighbours. */
void gather_neighbours(struct search *search, struct box box, double reach);

/* What the neighbours contribute to F′/F: Σ order/(x − x_k). */
static inline double complex known_slope(const struct search *search, double complex x)
{
    double complex sum = 0;
    for (size_t k = 0; k < search->near_count; k++)
        sum += search->near[k].order * reciprocal(x - search->near[k].x);
    return sum;
}

/* Both subtract known_slope(x[i]) from each slope[i]. */
void deflate_nodes(const struct search *search, const struct at_nodes *restrict x,
                   struct at_nodes *restrict slope);
void deflate_slopes(const struct search *search, size_t n, const double complex *x, double complex *slope);

/* What the neighbours contribute to log F(x) − log F(base), up to whole turns. */
double complex known_log_ratio(const struct search *search, double complex x, double complex base);

/* The neighbour that is the same as this point to within their errors, or NULL. */
struct neighbour *coinciding(const struct search *search, struct point point);

/* Adds a point to the search's roots and to the neighbours. If it coincides with one, their orders add. */
void admit(struct search *search, struct point point);
