/* Units of length: nm, um, µm, mm and m. Each is given as the power of ten that turns it into micrometres. */
#pragma once

#include "base/buffer.h"

#define NO_UNIT 99 /* in place of such a power */

/* Takes a unit off the end of the text. */
bool take_unit(struct span *text, int *exponent);

/* The length of the unit that is the text's first word, or 0. */
size_t leading_unit(const char *text, int *exponent);

/*
 * Reads what follows a name in a table's header, such as " (um)", " [nm]", "_mm" or " in microns". If nothing
 * does, the exponent is NO_UNIT. False if it is something else.
 */
bool header_unit(const char *rest, int *exponent);
