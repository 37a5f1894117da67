/*
 * Selects some of the roots: the few with the highest Re z, the few nearest a target, or those in a window of
 * effective index or of quality factor.
 */
#pragma once

#include "roots/moments/search.h"

enum window { NO_WINDOW, INDEX_WINDOW, RESONANCE_WINDOW };

/* All zero selects every root. */
struct selection {
    double k; /* if not 0, z is β², and the target and the window are effective indices sqrt(z)/k */

    enum window window;
    struct box indices; /* the closed rectangle of an INDEX_WINDOW */
    double least_q;     /* the least quality factor Re z / |2 Im z|, for a RESONANCE_WINDOW */

    /*
     * How many roots to keep, or 0 for all: those with the highest Re z, or with `near` those nearest the
     * target.
     */
    size_t count;
    bool near;
    double complex target;
    /* The region may grow up to this |z| until it holds `count` roots. 0 if the region is fixed. */
    double farthest;
};

/* The rectangle in z that holds a window of effective indices. */
struct box index_window_box(const struct selection *selection);

/* The first region of a search whose region grows. */
struct shape selection_start(const struct function *function, const struct selection *selection);

/* Widens the region, and searches it, until it holds enough roots or a gap. */
void selection_grow(struct search *search, const struct selection *selection, struct shape *region);

/* Drops the roots that are not selected, and the gaps that could not hide a selected root. */
void selection_keep(struct search *search, const struct selection *selection);
