/*
 * An operand's values: a list, with commas between, of single values and of ranges FIRST:LAST or
 * FIRST:STEP:LAST.
 */
#pragma once

#include "base/number.h"
#include "operand/setting.h"

#define MAX_SWEEP 1000000000L /* values in one range */

/* One item of the list. Value i of a range is (first + i·step) / denominator. */
struct sweep_item {
    const char *text; /* a single value, or NULL for a range */
    double complex first, step;
    double denominator; /* a power of ten that makes both whole, so that 3 steps of 0.1 are exactly 0.3 */
    long count;
    bool falls_short; /* it is a range whose steps do not land on its last value */
};

struct sweep {
    struct operand operand;
    char *text; /* a copy of the text, cut at its commas */
    struct sweep_item *items;
    size_t item_count, at; /* their number, and the current one */
    long index;            /* of the current value within its item */
    const char *unit;      /* that its ranges are in, such as um; "" if they have none */
    bool has_units;        /* any of its values has a unit of length */
    char value[NUMBER_BYTES + 8];
};

/* Starts at the first value. Free the sweep whether or not this succeeds. */
bool sweep_open(struct sweep *sweep, const struct operand *operand, const char *text,
                struct complaint *complaint);

/* The current value as text, valid until the next call. */
const char *sweep_value(struct sweep *sweep);

/* Moves to the next value. After the last one it starts again and returns false. */
bool sweep_advance(struct sweep *sweep);
void sweep_free(struct sweep *sweep);
