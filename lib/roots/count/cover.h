/* The closing count: covers a region with rectangles, in charts where the function has no cut. */
#ifndef COVER_H
#define COVER_H

#include "roots/moments/search.h"

/* Counts on the boundary of each, and finds whatever the count says is missing. */
void search_region(struct search *search, const struct shape *region);

#endif
