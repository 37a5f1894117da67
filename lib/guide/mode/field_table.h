/*
 * A mode's transverse field along the radius, as a chain of polynomials that is quick to evaluate anywhere.
 */
#pragma once

#include "base/base.h"
#include "guide/mode/cubature.h"
#include "roots/moments/nodes.h"

enum { ACROSS_E_R, ACROSS_E_PHI, ACROSS_H_R, ACROSS_H_PHI, ACROSS };

#define PATTERNS 2 /* the standing modes of a degenerate pair */

/* The field of a guide that is not round, which no table along the radius can hold. */
struct plane_field {
    /* The transverse field of each standing pattern, with x and y in place of r and φ. */
    void (*at)(struct plane_field *self, double complex point, double complex field[PATTERNS][ACROSS]);
    void (*free)(struct plane_field *self);
    int patterns; /* 1 unless the mode is degenerate */
    int order;    /* p: a turn by θ through whole sectors turns the patterns into each other by pθ */
    struct cubature where; /* the field's extent, jumps and sectors */
};

struct table_panel {
    double from, to;
    double scale;    /* the field is a polynomial to rounding over such a length */
    bool kink, jump; /* the medium has a kink, or a jump, where the panel ends */
    double complex value[PANEL_NODES][ACROSS];
};

/*
 * The table of one mode, with the order |m|. Start from {0}. If the field does not decay, the table ends at
 * the last interface.
 */
struct field_table {
    int m;
    bool flat;                 /* it is a slab's, and r runs across the films */
    double mirror;             /* the thickness of a slab that is turned over, or NaN */
    struct table_panel *panel; /* from malloc */
    size_t panels, capacity;
    struct plane_field *plane; /* in place of the panels, or NULL */
    double complex norm;       /* ∫ (E × H)·z of either standing mode, with nothing conjugated */
    double binding; /* 1 − n_b²/n_eff² from 0 to 1: near 0 in weak guidance, and 1 inside a wall */
    bool cut_short; /* the field was far from zero where it ends */
};

/* The panel that goes on outwards from r, or NULL past the last. */
const struct table_panel *field_table_panel(const struct field_table *table, double r);

void field_table_at(const struct field_table *table, double r, double complex value[ACROSS]);

/* Frees what a table holds. */
void field_table_free(struct field_table *table);

/* The angular factor of each component, for the two standing patterns of order m, in the direction `unit`. */
void pattern_at(int m, double complex unit, double complex factor[PATTERNS][ACROSS]);

/* The axial part of one field's E × another's H. */
static inline double complex cross_product(const double complex *e, const double complex *h)
{
    return e[ACROSS_E_R] * h[ACROSS_H_PHI] - e[ACROSS_E_PHI] * h[ACROSS_H_R];
}
