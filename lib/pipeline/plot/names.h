/* The names beside the ends of curves. */
#pragma once

#include "pipeline/plot/plot.h"

#define MOST_NAMES 23 /* more would not fit */

struct curve_name {
    double x, y; /* of the curve's end, as shares of the axes */
    struct caption caption;
    const char *color;
};

/* The width of the widest name, as a share of the axis. */
double names_width(const struct curve_name *names, size_t count);

/*
 * Writes each name to the left or right of its curve's end, clear of the others, and joined to it by a line.
 */
void names_write(struct plot *plot, struct curve_name *names, size_t count, bool left);
