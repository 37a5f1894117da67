/* A case's rows as the solver's objects. */
#pragma once

#include "pipeline/filter/job.h"
#include "roots/contour/chain.h"

enum scene_part { POLES = 1, CONTOURS = 2, ROOTS = 4 };

struct scene {
    const struct parsed_row *region_row; /* NULL if there is no region */
    struct shape region;
    struct cut cut; /* from a `branch` row */

    struct chain poles;
    struct shape *contours;
    struct root *roots;
    struct row *contour_rows, *root_rows;
    size_t contour_count, root_count;
};

static inline const struct shape *scene_region(const struct scene *scene)
{
    return scene->region_row ? &scene->region : NULL;
}

/* Reads the region, the cut and the parts asked for; ROOTS needs scene_open. Free the scene either way. */
bool scene_read(struct job *job, unsigned parts, struct scene *scene);

/*
 * Opens the case's function, reads the scene, and starts a search with the poles declared. A function with no
 * cut of its own takes the scene's. Free both either way.
 */
bool scene_open(struct job *job, unsigned parts, bool derivative_free, struct scene *scene,
                struct search *search);

void scene_free(struct scene *scene);
