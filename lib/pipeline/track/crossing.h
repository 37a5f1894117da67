/* Where curves take a value: the rows of track --where. */
#pragma once

#include "pipeline/track/curves.h"

/* Writes a row for each such place, solved there. Returns how many. */
size_t crossings_write(const struct store *store, const struct series *series, const struct curves *curves,
                       int column, double value);
