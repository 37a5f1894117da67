#include "pipeline/plot/names.h"

#include <stdlib.h>

#define NAME_HEIGHT 0.05 /* as a share of the axis */
#define LETTER_WIDTH 0.017

double names_width(const struct curve_name *names, size_t count)
{
    double width = 0;
    for (size_t i = 0; i < count; i++)
        width = larger((names[i].caption.width + 2) * LETTER_WIDTH, width);
    return width;
}

static int by_falling_y(const void *a, const void *b)
{
    return compare_doubles(&((const struct curve_name *)b)->y, &((const struct curve_name *)a)->y);
}

/* Moves names down until they clear one another, and then back up from the bottom edge. */
static void spread_names(const struct curve_name *names, double *y, size_t count)
{
    double width = names_width(names, count), height = smaller(NAME_HEIGHT, 0.97 / (double)count);
    for (size_t i = 0; i < count; i++)
        for (size_t j = 0; j < i; j++)
            if (fabs(names[j].x - names[i].x) < width)
                y[i] = smaller(y[i], y[j] - height);
    for (size_t i = count; i-- > 0;) {
        y[i] = larger(y[i], 0.6 * height);
        for (size_t j = i + 1; j < count; j++)
            if (fabs(names[j].x - names[i].x) < width)
                y[i] = larger(y[i], y[j] + height);
    }
}

void names_write(struct plot *plot, struct curve_name *names, size_t count, bool left)
{
    double y[MOST_NAMES], side = left ? -1 : 1;
    qsort(names, count, sizeof *names, by_falling_y);
    for (size_t i = 0; i < count; i++)
        y[i] = names[i].y;
    spread_names(names, y, count);
    for (size_t i = 0; i < count; i++) {
        fputs("set label ", plot->script);
        plot_quoted(plot, names[i].caption.text);
        fprintf(plot->script, " at graph %.5f,%.5f %s front tc rgb '%s'\n", names[i].x + 0.025 * side, y[i],
                left ? "right" : "left", names[i].color);
        fprintf(plot->script, "set arrow from graph %.5f,%.5f to graph %.5f,%.5f nohead lw 0.5 lc 'gray50'\n",
                names[i].x + 0.004 * side, names[i].y, names[i].x + 0.021 * side, y[i]);
    }
}
