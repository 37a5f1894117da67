/*
 * Rules out choices of sides of two cuts that cannot hold together. A stack of n layers has n square roots
 * whose cuts lie along one line, or side by side. Of the 2^n choices of sides, at most n + 1 are then the
 * principal formula anywhere.
 */
#pragma once

#include "formula/value/code.h"
#include "roots/contour/shape.h"

/* Whether no point of the cell is on the chosen side of both steps' cuts. False if that cannot be shown. */
bool sides_exclude_each_other(const struct instruction *first, const struct instruction *second,
                              struct box cell);
