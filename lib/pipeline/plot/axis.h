/* A picture's axes: their ranges, scales and labels. */
#pragma once

#include "pipeline/plot/plot.h"

enum axis_name { AXIS_X, AXIS_Y, AXIS_COLOR };

/* An axis shows (x − offset)/unit, so that its ticks stay short at any scale. */
struct axis {
    double offset, unit;
};

/* What the flags ask for. The second replaces the ends that they give. Both exit on a bad flag. */
bool axis_is_logarithmic(const struct plot *plot, enum axis_name name);
bool axis_given_range(const struct plot *plot, enum axis_name name, double *low, double *high);

/* Sets up an axis as the flags ask. The label is ours, in gnuplot's enhanced text, if `enhanced`. */
struct axis plot_axis(struct plot *plot, enum axis_name name, const char *label, bool enhanced, double low,
                      double high);

static inline double on_axis(struct axis axis, double x)
{
    return (x - axis.offset) / axis.unit;
}

/* The label for one part of a root; `relation` is NULL unless the function is built in. */
void unknown_label(const struct relation *relation, bool micrometres, bool imaginary, char label[128]);

/* A column's name as a label. Returns whether it is enhanced text. */
bool column_label(const char *name, bool micrometres, char label[128]);
