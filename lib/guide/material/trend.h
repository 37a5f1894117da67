/* The first two derivatives of a table of rounded or measured values, and how far they can be trusted. */
#pragma once

#include <stddef.h>

struct trend {
    double derivative[2], error[2]; /* an error is infinite if the table says nothing */
};

/* x rises. `unit` holds the place of each y's last digit. */
struct trend trend_at(const double *x, const double *y, const double *unit, size_t count, double at);
