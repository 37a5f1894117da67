/* Finds all the members of a cluster of roots of a determinant at once, where contours would have to shrink
 * round it. */
#pragma once

#include "roots/moments/search.h"

/*
 * The `find_cluster` of a determinant that has a branch point. From the estimate x in the search's chart,
 * which came from a contour of the size `scale`, goes to the nearest root and adds it and its close
 * neighbours. Returns how many are new.
 */
int find_cluster(struct search *search, double complex x, double scale);
