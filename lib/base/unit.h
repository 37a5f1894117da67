/* Units of length: nm, um, µm, mm and m. Each is given as the power of ten that turns it into micrometres. */
#pragma once

#include "base/buffer.h"

#define NO_UNIT 99 /* the exponent that stands for "no unit was given" */

/* If the text ends with a unit, shortens the text to leave it out, sets the exponent and returns true. */
bool take_unit(struct span *text, int *exponent);

/* If the text's first word is a unit, sets the exponent and returns the word's length. Otherwise 0. */
size_t leading_unit(const char *text, int *exponent);

/*
 * Reads the unit that follows a column's name in a header, such as " (um)", " [nm]", "_mm" or " in microns".
 * If nothing follows the name, the exponent is NO_UNIT. False if what follows is not a unit.
 */
bool header_unit(const char *rest, int *exponent);
