/* From a case's operands to the region that it searches. */
#ifndef REGION_H
#define REGION_H

#include "contour/shape.h"
#include "operand/problem.h"

/* `sure` is false if the region should hold every guided or plasmonic mode and we could not find them all. */
bool region_of(const struct problem *problem, const struct family *family, struct shape *region, bool *sure,
               struct complaint *complaint);

#endif
