/* A column that is named for a length and its unit, as `a [um]`, `wavelength_nm` or `Radius (µm)` is. A
 * frequency, a conductivity or a constant may be named so too. */
#pragma once

#include "operand/family.h"

enum length_column { NO_LENGTH, A_LENGTH, IN_UNKNOWN_UNIT };

/*
 * Whether a column's name is such a length. If so, sets its operand, and its unit or NULL.
 * `radius` stands for a.
 */
enum length_column length_column(const struct family *family, const char *name, struct operand *operand,
                                 const struct unit **unit);

/* Whether the `other` operand gives the same parameter as `length`, or rules it out, as a1 rules out a. */
bool length_is_given_by(const struct operand *length, const struct operand *other);
