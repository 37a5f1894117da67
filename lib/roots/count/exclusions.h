/* Boxes that the count goes round, since each holds a point that endless roots gather at. */
#pragma once

#include "roots/moments/search.h"

#define NEARBY 0.1 /* of the region's size; more than any contour's margin */

struct exclusions {
    int count;
    struct box box[MOST_SINGULARITIES];
};

/* Records a gap for each one in the region. One that lies outside keeps its box outside too. */
void exclusions_find(struct exclusions *exclusions, struct search *search, const struct shape *region);

/* If one overlaps the box, gives the four parts that it leaves. */
bool exclusions_cut(const struct exclusions *exclusions, struct box box, struct box rest[4]);

/* To the nearest of them. */
double exclusions_distance(const struct exclusions *exclusions, double complex z);
