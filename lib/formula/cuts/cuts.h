/* The closing count for a formula with cuts. */
#ifndef CUTS_H
#define CUTS_H

#include "roots/moments/search.h"

/* The `search` of function/function.h. */
void cuts_search(struct search *search, const struct shape *region);

#endif
