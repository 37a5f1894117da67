/* Searches for some of the roots: the first few, the nearest few, or those in a window of another plane. */
#pragma once

#include "roots/moments/search.h"

enum window { NO_WINDOW, INDEX_WINDOW, RESONANCE_WINDOW };

/* All zero selects every root. */
struct selection {
    double k; /* if not 0, z is β², and places are effective indices sqrt(z)/k */

    enum window window;
    struct box indices; /* the closed rectangle of an INDEX_WINDOW */
    double least_q;     /* Re z / |2 Im z|, for a RESONANCE_WINDOW */

    size_t
        count; /* of the roots with the highest Re z, or with `near` the nearest to the target; 0 for all */
    bool near;
    double complex target;
    double farthest; /* |z| up to which the region grows until it holds that many; 0 if the region is given */
};

/* The rectangle in z that holds a window of effective indices. */
struct box index_window_box(const struct selection *selection);

/* Where a search whose region grows begins. */
struct shape selection_start(const struct function *function, const struct selection *selection);

/* Widens the region, and searches it, until it holds enough roots or a gap. */
void selection_grow(struct search *search, const struct selection *selection, struct shape *region);

/* Drops the roots that are not selected, and the gaps that could hide none that are. */
void selection_keep(struct search *search, const struct selection *selection);
