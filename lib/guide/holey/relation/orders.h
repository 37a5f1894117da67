/* How many multipole orders each inclusion needs. */
#pragma once

#include "guide/holey/structure/holey.h"
#include "roots/contour/shape.h"

#define MOST_ORDERS 20000 /* no estimate is given as higher; any matrix with so many is past the limit */

/*
 * Sets the highest |m| of each inclusion, for one level (see roots/truncated/truncation.h) and for roots in
 * this region.
 */
void choose_orders(const struct holey *holey, int level, const struct shape *region, int *orders);
