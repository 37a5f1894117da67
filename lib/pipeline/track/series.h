/* Which parameter a stream sweeps, and which of its cases differ in nothing else. */
#pragma once

#include "pipeline/filter/store.h"

struct series_step {
    size_t series;  /* equal for the cases of one sweep */
    uint64_t guide; /* equal for the cases of sweeps that differ only in their order or polarisation */
    double along;
    size_t index; /* of the case in the store */
};

struct series {
    int column;     /* the swept parameter's, or −1 if nothing is swept */
    bool of_order;  /* that parameter is m or l, which cannot change by degrees */
    bool imaginary; /* it is the parameter's imaginary part that is swept */
    struct series_step
        *step; /* one for each case, from malloc: series by series, in the order of the sweep */
};

/*
 * A parameter that is a function of others, as the core's radius is in a taper, starts no series of its own.
 * Without `along`, the sweep is over the `preferred` column if that varies, or else the one with the most
 * values. It exits if `along` is no real parameter.
 */
struct series series_find(const struct store *store, const char *along, const char *preferred);
