/*
 * Pictures of the stream. Each builds a gnuplot script from numbers and our own words; the only other text
 * goes through plot_quoted(), and the file's name does not reach gnuplot at all.
 */
#pragma once

#include "pipeline/filter/store.h"

#include <stdio.h>

struct plot {
    const char *path, *title, *case_number, *from, *to, *x, *y, *color, *log, *range[2]; /* the flags */
    FILE *script; /* a stream in memory, which writes to `text` */
    char *text;
    size_t length;
    bool drawn, warned_of_other_cases;
};

/* A kind of picture. It has one of the two functions, and the other is NULL. */
struct picture {
    const char *name;
    bool (*draw_case)(struct plot *plot, struct job *job); /* for a picture of one case; false on failure */
    void (*draw_stream)(struct plot *plot, const struct store *store); /* for a picture of the whole stream */
};

extern const struct picture portrait_picture, dispersion_picture, scatter_picture, field_picture,
    structure_picture;

/* Begin the script, and run it. Both exit on failure. The file is replaced only by a finished picture. */
void plot_open(struct plot *plot);
void plot_render(struct plot *plot);

/* For a picture of a single case: whether the job's case is the one to draw. */
bool plot_wants(struct plot *plot, struct job *job);

/* Writes text as a string that gnuplot will not interpret. */
void plot_quoted(struct plot *plot, const char *text);

/* A short text in gnuplot's enhanced form. What does not fit is left out. Start from {0}. */
struct caption {
    char text[240];
    int width; /* in characters, roughly */
};

/* Add text of our own, which is enhanced already; and a cell as it stands, but a mode's label with
 * subscripts. */
void caption_add(struct caption *caption, const char *enhanced);
void caption_add_cell(struct caption *caption, struct span cell);

/* Put the user's text, or a caption, above the picture. */
void plot_title(struct plot *plot, const char *title);
void plot_caption(struct plot *plot, const struct caption *caption);
