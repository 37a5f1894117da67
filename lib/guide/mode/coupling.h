/*
 * The power that passes from a mode of one guide to a mode of another, across a butt joint:
 *
 *     |∫ E_1 × H_2 · ∫ E_2 × H_1| / |∫ E_1 × H_1 · ∫ E_2 × H_2|
 *
 * Nothing is conjugated, so that by reciprocity the modes of a lossy guide are orthogonal too.
 *
 * The formula takes both E and H to cross the joint unchanged, which needs equal wave impedances Z = E/H. At
 * each point the two products are in the ratio Z_1/Z_2, so Fresnel's reflectance there is
 * |(Z_1 − Z_2)/(Z_1 + Z_2)|². Let R be its mean, weighted by the products. The mismatched part of the field
 * is reflected too, the more so the more tightly the modes are bound. With a coupling c, and
 * b = 1 − n_b²/n_eff² for the more tightly bound mode, what the formula neglects is estimated as
 * c R + c |1 − c| b². The second term is empirical: it bounds the error seen against mode matching in slabs.
 */
#pragma once

#include "guide/mode/field_table.h"

struct coupling {
    double x, y;           /* for each standing polarisation of the first mode, into both of the second */
    double back[PATTERNS]; /* and for each of the second, into both of the first */
    double neglected;      /* the size of what the formula neglects, as a share of the power */
};

/*
 * The second guide's axis is at x = offset. A tilt between the two multiplies each product by exp(i·ramp·x).
 */
struct misalignment {
    double offset, ramp;
};

static inline double neglected_in(double coupling, double reflectance, double binding)
{
    return coupling * (reflectance + fabs(1 - coupling) * binding * binding);
}

/* Some modes of one guide and order. */
struct mode_tables {
    const struct field_table *table;
    size_t count;
};

/* Sets out[i + j·stride] to the coupling from mode i to mode j. False if memory runs out. */
bool couplings_find(struct mode_tables from, struct mode_tables to, struct misalignment apart,
                    struct coupling *out, size_t stride);
