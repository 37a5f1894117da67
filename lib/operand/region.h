/* From a case's operands to the region that it searches. */
#pragma once

#include "operand/problem.h"
#include "roots/moments/search.h"

/* The reason given in an unresolved row when region_of() is not `sure`. */
#define STRAY_MODES "a guided or plasmonic mode may lie outside this region"

/*
 * The region that the operands give, or the function's default one. Sets `*sure` to false if the region
 * should hold every guided or plasmonic mode but the search for those was incomplete.
 */
bool region_of(const struct problem *problem, const struct family *family, struct shape *region, bool *sure,
               struct complaint *complaint);

/*
 * Finds and polishes the roots that the operands ask for, and gives their region. Free the search whether or
 * not this succeeds.
 */
bool region_search(const struct problem *problem, const struct family *family, struct search *search,
                   struct shape *region, struct complaint *complaint);

/* For m=all: the order above which a fiber has no root that the operands ask for. It may be infinite. */
bool region_highest_order(const struct problem *problem, const struct family *family, double *highest,
                          struct complaint *complaint);
