/* The places that a search has given up. */
#pragma once

#include "roots/moments/search.h"

/* Joins those that touch, where that adds little area, and then the closest until few are left. */
void gaps_merge(struct search *search);
