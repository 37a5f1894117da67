/* Finds which parameter a stream sweeps, and groups its cases into series that differ in nothing else. */
#pragma once

#include "pipeline/filter/store.h"

#define MOST_DIFFERING 4

/* One case's place in its series. */
struct series_step {
    size_t series;  /* equal for the cases of one sweep */
    uint64_t guide; /* equal for the cases of sweeps that differ only in their order or polarisation */
    double along;   /* the value of the swept parameter */
    size_t index;   /* of the case in the store */
};

struct series {
    int column;     /* the swept parameter's, or −1 if nothing is swept */
    bool of_order;  /* that parameter is m or l, which takes only whole values */
    bool imaginary; /* it is the parameter's imaginary part that is swept */
    /* The first few columns that tell one series from another, other than the order and the polarisation. */
    int differing[MOST_DIFFERING], differences;
    /* One for each case, from malloc: series by series, each in the order of the sweep. */
    struct series_step *step;
};

/*
 * The swept parameter is the one named `along`, and the program exits if that is no real parameter. If
 * `along` is NULL, it is the `preferred` column if that varies, or else the one with the most values. A
 * parameter that is a function of others, as the core's radius is in a taper, starts no series of its own.
 */
struct series series_find(const struct store *store, const char *along, const char *preferred);

/* The same with nothing swept: each case is a series of its own. */
struct series series_apart(const struct store *store);
