/*
 * The power that passes from a mode of one guide to a mode of another, across a butt joint:
 *
 *     |∫ E_1 × H_2 · ∫ E_2 × H_1| / |∫ E_1 × H_1 · ∫ E_2 × H_2|
 *
 * Nothing is conjugated, so that by reciprocity the modes of a lossy guide are orthogonal too.
 */
#ifndef COUPLING_H
#define COUPLING_H

#include "optics/field_table.h"

struct coupling {
    double x, y; /* for each standing polarisation of the first mode, into both of the second */
};

/* From each of n modes of one guide and order, to a mode whose axis is at x = offset. False if memory runs
 * out. */
bool couplings_find(const struct field_table *from, size_t n, const struct field_table *to, double offset,
                    struct coupling *out);

#endif
