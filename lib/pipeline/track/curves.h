/* Follows each root along a sweep. */
#pragma once

#include "pipeline/track/series.h"

/* One root of the stream, as a point on a curve. A multiple root is a point on each of several curves. */
struct curve_point {
    size_t curve;            /* from 0, in the order in which the curves first appear in the stream */
    size_t step, case_index; /* its case's index in `series->step`, and in the store */
    size_t row_index;        /* its row's index within the case */
    double along;            /* the value of the swept parameter */
    struct row row;
    struct root root; /* set by curves_follow, but not by curves_read */
};

struct curves {
    struct curve_point *point; /* from malloc; sorted by curve, and then along the sweep */
    size_t count, capacity;
};

/* The next point on the same curve if `way` is 1, or the one before if it is −1; NULL if there is none. */
static inline const struct curve_point *curve_neighbour(const struct curves *curves,
                                                        const struct curve_point *point, int way)
{
    if (point == (way > 0 ? curves->point + curves->count - 1 : curves->point))
        return NULL;
    return point[way].curve == point->curve ? point + way : NULL;
}

/* Joins the store's roots into curves. Warns where the steps are too coarse, and exits on bad input. */
struct curves curves_follow(const struct store *store, const struct series *series);

/* Makes each root a curve of one point. */
struct curves curves_apart(const struct store *store, const struct series *series);

/*
 * Takes the curves from the stream's own `curve` column. False unless every root has a whole number there,
 * and no curve has two points in one case.
 */
bool curves_read(const struct store *store, const struct series *series, struct curves *curves);
