/* Chen and Sivan's Algorithm 2: the roots inside one smooth contour. */
#pragma once

#include "roots/moments/search.h"

/* Looks inside an ellipse that keeps clear of the cut. With `principal`, that is taken to run leftwards. */
void search_contour(struct search *search, const struct shape *ellipse, bool principal);
