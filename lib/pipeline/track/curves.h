/* Follows each root along a sweep. */
#pragma once

#include "pipeline/track/series.h"

/* A root's row on a curve. A multiple root is on several. */
struct dot {
    size_t curve;       /* from 0, in the order in which the curves first appear in the stream */
    size_t step, index; /* in the series, and of the case in the store */
    size_t line;        /* within the case */
    double along;
    struct row row;
    struct root root; /* from curves_follow only */
};

struct curves {
    struct dot *dot; /* from malloc; by curve, and along each */
    size_t count, capacity;
};

/* Warns where the steps are too coarse, and exits on bad input. */
struct curves curves_follow(const struct store *store, const struct series *series);

/* The same from the stream's own `curve` column. False unless every root has a whole number there. */
bool curves_read(const struct store *store, const struct series *series, struct curves *curves);
