/*
 * Pictures of the stream. Each builds a gnuplot script from numbers and our own words; the only other text
 * goes through plot_quoted(), and the file's name does not reach gnuplot at all.
 */
#ifndef PLOT_H
#define PLOT_H

#include "filter/rows.h"

#include <stdio.h>

struct plot {
    const char *path, *title, *which, *from, *to, *x, *y, *color; /* the flags */
    FILE *script;
    char *text;
    size_t length;
    bool drawn, said_more;
};

struct picture {
    const char *name;
    bool (*take)(struct job *job, void *plot); /* each case in turn */
    void (*finish)(struct plot *plot);         /* optional */
};

extern const struct picture portrait_picture, dispersion_picture, field_picture;

/* These two exit on failure. The file is replaced only by a finished picture. */
void plot_open(struct plot *plot);
void plot_render(struct plot *plot);

/* For pictures of a single case: whether this is the one. */
bool plot_wants(struct plot *plot, struct job *job);

/* Writes text as a string that gnuplot will not interpret. */
void plot_quoted(struct plot *plot, const char *text);
void plot_title(struct plot *plot, const char *title);

int compare_doubles(const void *a, const void *b); /* for qsort */

/* An axis shows (x − offset)/unit, so that its ticks stay short at any scale. */
struct axis {
    double offset, unit;
};

/* `which` is x, y or cb. The label is ours, in gnuplot's enhanced text, if `enhanced`. */
struct axis plot_axis(struct plot *plot, const char *which, const char *label, bool enhanced, double low,
                      double high);

static inline double on_axis(struct axis axis, double x)
{
    return (x - axis.offset) / axis.unit;
}

/* The symbol for what a function's roots are; `relation` is NULL unless it is built in. */
const char *unknown_label(const struct relation *relation);

/* A column's name as an axis label. Returns whether it is enhanced text. */
bool column_label(const char *name, bool micrometres, char label[128]);

#endif
