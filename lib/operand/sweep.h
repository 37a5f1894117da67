/*
 * The values of an operand: a list, by commas, of single values and of ranges FIRST:LAST or FIRST:STEP:LAST.
 */
#pragma once

#include "base/number.h"
#include "operand/setting.h"

#define MAX_SWEEP 1000000000L /* values in one range */

struct stretch {
    const char *text; /* a single value, or NULL for a range */
    double complex first, step;
    double denominator; /* of both, so that 0.1 three times is exactly 0.3 */
    long count;
    bool falls_short; /* it is a range whose steps do not land on its last value */
};

struct sweep {
    struct operand operand;
    char *items; /* a copy of the text, cut at its commas */
    struct stretch *stretch;
    size_t stretches, at;
    long index;
    bool micrometres; /* its ranges have a unit */
    bool has_units;   /* any of its values has one */
    char value[NUMBER_BYTES + 8];
};

/* Starts at the first value. Free the sweep whether or not this succeeds. */
bool sweep_open(struct sweep *sweep, const struct operand *operand, const char *text,
                struct complaint *complaint);
const char *sweep_value(struct sweep *sweep);

/* Moves on. After the last value it starts again and returns false. */
bool sweep_advance(struct sweep *sweep);
void sweep_free(struct sweep *sweep);
