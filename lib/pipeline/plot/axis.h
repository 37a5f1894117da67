/* A picture's axes: their ranges, scales and labels. */
#pragma once

#include "pipeline/plot/plot.h"

enum axis_name { AXIS_X, AXIS_Y, AXIS_COLOR };

/* An axis shows (x − offset)/unit, so that its ticks stay short at any scale. */
struct axis {
    double offset, unit;
};

/* Whether --log names this axis. Exits if that flag is faulty. */
bool axis_is_logarithmic(const struct plot *plot, enum axis_name name);
/* Replaces whichever ends --xrange or --yrange gives. False if the flag is absent; exits if it is faulty. */
bool axis_given_range(const struct plot *plot, enum axis_name name, double *low, double *high);

/*
 * Sets up an axis as the flags ask. `enhanced` means that the label is our own, in gnuplot's enhanced text.
 */
struct axis plot_axis(struct plot *plot, enum axis_name name, const char *label, bool enhanced, double low,
                      double high);

static inline double on_axis(struct axis axis, double x)
{
    return (x - axis.offset) / axis.unit;
}

/* The label for the real or imaginary part of a root; `relation` is NULL unless the function is built in. */
void unknown_label(const struct relation *relation, bool micrometres, bool imaginary, char label[128]);

/* A column's name as a label. Returns whether it is enhanced text. */
bool column_label(const char *name, bool micrometres, char label[128]);
