/* A flag whose argument is a list of values and ranges, as an operand's is. */
#pragma once

#include "pipeline/filter/command.h"

#define MOST_FLAG_VALUES 100000

struct flag_values {
    double *value; /* from malloc; a length with a unit is in micrometres */
    size_t count;
    bool has_unit;
    bool is_list; /* it was typed as a list or a range */
};

/* Reads lengths, or plain numbers. A flag that is absent has the one value 0. Exits on a fault. */
struct flag_values flag_values_read(const char *name, const char *text, bool lengths);
