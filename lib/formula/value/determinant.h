/* A determinant in double precision, with its derivative and a bound on its error. */
#pragma once

#include "formula/value/error_bound.h"

/* A workspace for determinants of up to n rows, from malloc; or NULL. */
struct elimination *elimination_new(int n);

/* The entries, row by row, are values[entry[0]], values[entry[1]] and so on. */
struct bounded determinant(struct elimination *e, int n, const struct bounded *values, const int *entry);
