/* An operand with its value as text, and the reading of that text as a number. */
#pragma once

#include "base/base.h"
#include "operand/parameter.h"

/* One NAME=VALUE, and the line and column of the file that it came from. Line 0 is the command line. */
struct setting {
    const struct operand *operand;
    const char *text;
    long line;
    int column;
};

/* Whether the text is a plain number and not a formula. `*unit` tells whether the number had a unit. */
bool setting_is_number(const struct setting *setting, double complex *number, bool *unit);

/* Checks that a number suits the operand's quantity: a length must be positive, for example. */
bool setting_check(const struct setting *setting, double complex number, struct complaint *complaint);

/* setting_is_number and then setting_check, for places where a formula is an error. */
bool setting_parse(const struct setting *setting, double complex *number, bool *unit,
                   struct complaint *complaint);

/* Puts the setting's NAME=VALUE, and any line and column, in front of a complaint. Returns false. */
bool setting_blame(const struct setting *setting, struct complaint *complaint);

/*
 * Puts the settings' line, if any came from a file, in front of a complaint that names none. Returns false.
 */
bool settings_blame_line(const struct setting *settings, size_t count, struct complaint *complaint);
