/* A few groups of points, each with a colour of its own, and the key that names them. */
#pragma once

#include "pipeline/plot/plot.h"

#define MOST_GROUPS 10 /* more colours cannot be told apart */

extern const char *const group_colors[MOST_GROUPS];

/* Rows are in one group if they agree in these columns. Set the first four members, and zero the rest. */
struct legend {
    const struct binding *binding;
    bool micrometres;
    const int *column;
    int columns;

    int groups;
    struct row member[MOST_GROUPS]; /* one row of each */
};

/* The row's group, which is added if it is new; or −1 if there is no room for it. */
int legend_group(struct legend *legend, struct row row);

/* Puts groups of one column of text in falling order, so that TM and TE have the same colours in every
 * picture. */
void legend_sort(struct legend *legend);

/* Adds the row's values in those columns, as in "a = 4.1 µm", after a comma if the caption has text. */
void legend_describe(const struct legend *legend, struct row row, struct caption *caption);

/* Places the key below the picture. */
void legend_write(const struct legend *legend, struct plot *plot);
