/* Chen and Sivan's Algorithm 2: the roots inside one smooth contour. */
#ifndef CONTOUR_ROOTS_H
#define CONTOUR_ROOTS_H

#include "roots/moments/search.h"

/* Looks inside an ellipse that keeps clear of the cut. `guided` picks the sheet of decaying fields. */
void search_contour(struct search *search, const struct shape *ellipse, bool guided);

#endif
