/*
 * track --where COLUMN=VALUE: finds the crossings, the places on each curve where the column has that value.
 */
#pragma once

#include "pipeline/track/curves.h"

/* Writes a row for each crossing, with the case solved again there. Returns how many. */
size_t crossings_write(const struct store *store, const struct series *series, const struct curves *curves,
                       int column, double value);
