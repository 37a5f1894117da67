/* Reads a profile that is not CSV: two columns of numbers, perhaps with spaces between them and no header. */
#pragma once

#include "operand/profile_file.h"

/* Fills the scan, and the profile's unit and warning. `has_numbers` is set if the file looks like such a
 * table. */
bool profile_read_columns(struct profile *profile, struct scan *scan, int fd, bool *has_numbers,
                          struct complaint *complaint);

/* For positions with no unit: warns if the text above the first row names one that is not the micrometre. */
void profile_doubt_unit(struct profile *profile, int fd, long first_row);
