/* An operand's text as a number. */
#pragma once

#include "base/base.h"
#include "operand/parameter.h"

/* An operand's text, and where it came from: line 0 is the command line. */
struct setting {
    const struct operand *operand;
    const char *text;
    long line;
    int column;
};

/* Whether it is a plain number and not a formula. `unit` tells whether it had one. */
bool setting_is_number(const struct setting *setting, double complex *number, bool *unit);

/* Checks a value against the setting's quantity. */
bool setting_check(const struct setting *setting, double complex number, struct complaint *complaint);

/* Both of those, where no formula is allowed. */
bool setting_parse(const struct setting *setting, double complex *number, bool *unit,
                   struct complaint *complaint);

/* Puts the setting's place in front of a complaint. Returns false. */
bool setting_blame(const struct setting *setting, struct complaint *complaint);

/* The same with the line that any of them came from, unless it has one. */
bool settings_blame_line(const struct setting *settings, size_t count, struct complaint *complaint);
