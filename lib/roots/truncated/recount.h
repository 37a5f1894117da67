/* The closing count of a truncated function. */
#pragma once

#include "roots/moments/search.h"

/*
 * A count covers only the terms that its level keeps. So each factor is counted at one level after another,
 * until a level has no root that the one before it lacked. The roots are then converged, and only then is it
 * decided which lie in the region.
 */
void recount(struct search *search, const struct shape *region);
