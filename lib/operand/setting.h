/* An operand's text as a number. */
#ifndef SETTING_H
#define SETTING_H

#include "base/base.h"
#include "operand/parameter.h"

/* An operand's text, and where it came from: line 0 is the command line. */
struct setting {
    const struct operand *operand;
    const char *text;
    long line;
    int column;
};

/* The number in one setting, checked against its quantity. `unit` tells whether it had one. */
bool setting_parse(const struct setting *setting, double complex *number, bool *unit,
                   struct complaint *complaint);

/* Puts the setting's place in front of a complaint. Returns false. */
bool setting_blame(const struct setting *setting, struct complaint *complaint);

#endif
