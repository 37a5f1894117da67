/* The roots of a diagram as points, and the ranges of its axes. */
#pragma once

#include "pipeline/plot/axis.h"
#include "pipeline/track/curves.h"

#define AXES 3

/* A point of a curve, as it is drawn. */
struct vertex {
    double at[AXES]; /* on a logarithmic axis, the logarithm */
    const struct curve_point *point;
    int group; /* its colour, unless an axis gives that */
    bool ends; /* no line joins it to the next vertex */
};

/* Set the members up to `name`, and zero the rest. */
struct view {
    struct plot *plot;
    const struct store *store;
    const struct relation *relation;
    const struct binding *binding;
    bool micrometres;
    const char *name[AXES]; /* of each column; the colour's may be NULL */

    bool logarithmic[AXES];
    double low[AXES], high[AXES];
    struct vertex *vertex; /* from malloc */
    size_t count;
};

/* Gathers the vertices and fits the ranges. `swept` is the column of the sweep, or −1. Exits if there are
 * none. */
void view_fill(struct view *view, const struct curves *curves, int swept);

/* Whether a vertex is within the ranges of the first `axes` axes. */
bool is_in_view(const struct view *view, const struct vertex *v, int axes);

/* Turns a vertex's coordinate back into the column's value. */
double unlogged(const struct view *view, enum axis_name axis, double x);

/* Writes an axis's range and label to the script. */
struct axis view_axis(const struct view *view, enum axis_name axis);
