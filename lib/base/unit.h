/* Units. Each dimension has one in which its values are held: µm, THz, 1/Z₀ for a conductance, eV, ps and K.
 */
#pragma once

#include "base/buffer.h"

#include <complex.h>

enum dimension { OF_LENGTH, OF_FREQUENCY, OF_CONDUCTANCE, OF_ENERGY, OF_TIME, OF_TEMPERATURE, DIMENSIONS };

#define LIGHT_SPEED_UM_THZ 299.792458
#define ELECTRONVOLT_MICRONS 1.239841984332 /* hc */

/* One of a unit is 10^exponent of the unit named `base`, and one of that is `factor` in the dimension's own.
 */
struct unit {
    const char *name;
    enum dimension dimension;
    int exponent;
    const char *base;
    double factor;
};

/* x of a unit, in its dimension's own. The decimal point is moved, so that 30 nm is exactly 0.03. */
double complex unit_convert(const struct unit *unit, double complex x);

/* The usual units of a dimension, for a message: "nm, um, mm or m". */
const char *units_of(enum dimension dimension);

/* If the text ends with a unit of this dimension, shortens the text to leave it out. Otherwise returns NULL.
 */
const struct unit *take_unit_of(struct span *text, enum dimension dimension);

/* The unit that is the text's first word, or NULL. An eV is a frequency, unless `wanted` is energy. */
const struct unit *leading_unit(const char *text, enum dimension wanted);

/*
 * Reads the unit that follows a column's name in a header, such as " (um)", " [nm]", "_mm" or " in microns".
 * If nothing follows the name, the unit is NULL. False if what follows is no unit of this dimension.
 */
bool header_unit_of(const char *rest, enum dimension dimension, const struct unit **unit);

/* The same for a length, whose unit is given as the power of ten that turns it into micrometres. */
#define NO_UNIT 99 /* the exponent that stands for "no unit was given" */
bool take_unit(struct span *text, int *exponent);
bool header_unit(const char *rest, int *exponent);
