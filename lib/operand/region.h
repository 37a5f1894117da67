/* From a case's operands to the region that it searches. */
#ifndef REGION_H
#define REGION_H

#include "contour/shape.h"
#include "operand/problem.h"

/* `sure` is false if the region should hold every guided or plasmonic mode and we could not find them all. */
bool region_of(const struct problem *problem, const struct family *family, struct shape *region, bool *sure,
               struct complaint *complaint);

/* For m=all: the order above which a fiber has no root that the operands ask for. It may be infinite. */
bool region_highest_order(const struct problem *problem, const struct family *family, double *highest,
                          struct complaint *complaint);

#endif
