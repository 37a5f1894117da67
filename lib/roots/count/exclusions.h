/*
 * Boxes that the count leaves out. Each holds one of the domain's singularities: a point at which infinitely
 * many roots accumulate, or a branch point with its cut.
 */
#pragma once

#include "roots/moments/search.h"

#define NEARBY 0.1 /* of the region's size: how far round it trouble is sought; more than any margin */

struct exclusions {
    int count;
    struct box box[MOST_SINGULARITIES];
};

/*
 * Finds the exclusions in and near the region, and records a gap for each accumulation point in it. The box
 * round a point outside the region is shrunk to stay outside too.
 */
void exclusions_find(struct exclusions *exclusions, struct search *search, const struct shape *region);

/* If an exclusion overlaps the box, sets `rest` to the four parts that it leaves, and returns true. */
bool exclusions_remove(const struct exclusions *exclusions, struct box box, struct box rest[4]);

/* The distance from z to the nearest exclusion; infinite if there is none. */
double exclusions_distance(const struct exclusions *exclusions, double complex z);
