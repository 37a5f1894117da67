/* Chen and Sivan's Algorithm 2: the roots inside one smooth contour. */
#pragma once

#include "roots/moments/search.h"

/*
 * Adds to the search the roots that it finds inside an ellipse. An ellipse that comes too near the cut is
 * skipped. With `principal`, the cut is taken to run leftwards, whatever the function's own angle.
 */
void search_contour(struct search *search, const struct shape *ellipse, bool principal);
