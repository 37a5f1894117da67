/* Gaps are the boxes in which a search gave up, and could not confirm the count. */
#pragma once

#include "roots/moments/search.h"

/* Joins gaps that touch, where that adds little area, and then the closest ones until only a few are left. */
void gaps_merge(struct search *search);
