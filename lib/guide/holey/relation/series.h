/* One symmetry class of a holey fiber, with its series cut off at chosen orders: which unknowns it has. */
#pragma once

#include "guide/holey/structure/symmetry.h"

/* The orders first, first + stride, and so on. Unknowns run through them once for each helicity. */
struct orders {
    int first, stride, count;
    int highest; /* the largest |m| that could be among them */
};

static inline int order_at(struct orders orders, int index)
{
    return orders.first + index * orders.stride;
}

/*
 * The unknowns are the amplitudes of the regular waves inside each original inclusion's innermost circle.
 * Those of an inclusion and of the ones in it lie together.
 */
struct series {
    const struct holey *holey;
    struct symmetry_class class; /* p may be negative here */
    int unknowns;                /* before a mirror halves them */
    struct series_part {
        struct orders orders;
        int start, end; /* its own first unknown, and the one after the last of those inside it */
    } part[MAX_CIRCLES];

    /* The fiber may be taken at 1 + shift times its frequency, or with `nudge` added to one medium's ε. */
    double shift, nudge;
    int nudged;
};

/* `highest` is each inclusion's highest order. */
void series_init(struct series *series, const struct holey *holey, struct symmetry_class class,
                 const int *highest);

/* The number of rows of its matrix. */
static inline int series_size(const struct series *s)
{
    return s->class.parity ? s->unknowns / 2 : s->unknowns;
}

/* What the amplitude of order m of an inclusion is, over that of its original: e^{i(p − m)θ} for a turn by θ.
 */
double complex image_phase(const struct series *series, int inclusion, int m);

/*
 * In a class with a parity, the unknowns with σ = −1 follow from those with σ = 1. Returns the one that
 * follows from an original inclusion's unknown `index`, and sets their ratio.
 */
int mirror_partner(const struct series *series, int inclusion, int index, double complex *ratio);
