/*
 * Finds every root of a function in a region. It knows nothing of optics or CSV. The four stages, with the
 * program that runs each in a pipeline, are
 *
 *     chain_list        the poles near the region                                   singularities
 *     circles_place     the paper's Algorithm 1                                     contours
 *     search_contours   the paper's Algorithm 2 on each, then the closing count     apm
 *     search_polish     full precision, and an error                                polish
 */
#pragma once

#include "roots/selection.h"

/*
 * Leaves the selected roots in search->roots. The selection may make the region grow. If `region` is NULL,
 * the contours themselves are the region.
 */
void search_contours(struct search *search, const struct shape *contours, size_t count, struct shape *region,
                     const struct selection *selection);

/* All four stages in one call; search_all selects every root. The roots are polished, but not sorted. */
void search_selected(struct search *search, struct shape *region, const struct selection *selection);
void search_all(struct search *search, const struct shape *region);
