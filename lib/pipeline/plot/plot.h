/*
 * Pictures of the stream. Each builds a gnuplot script from numbers and our own words; the only other text
 * goes through plot_quoted(), and the file's name does not reach gnuplot at all.
 */
#pragma once

#include "pipeline/filter/store.h"

#include <stdio.h>

struct plot {
    const char *path, *title, *which, *from, *to, *x, *y, *color, *log, *range[2]; /* the flags */
    FILE *script;
    char *text;
    size_t length;
    bool drawn, said_more;
};

struct picture {
    const char *name;
    bool (*take)(struct job *job, void *plot); /* each case in turn; or if NULL, */
    void (*draw)(struct plot *plot, const struct store *store);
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
