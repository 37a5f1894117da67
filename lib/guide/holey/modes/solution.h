/* One mode of a holey fiber as sums of cylindrical waves, and its field at any point. */
#pragma once

#include "guide/holey/relation/multipole.h"
#include "guide/holey/relation/tables.h"
#include "guide/mode/mode.h"
#include "special/k_cache.h"

/* The waves of one kind about one circle: F_z = Σ coefficient·Z_m(wr)·e^{imφ}, for each helicity. */
struct wave_sum {
    const struct waves *waves;
    double complex centre;
    struct orders orders;
    double complex (*coefficient)[HELICITIES];
    int *twos; /* each coefficient is to be multiplied by 2^twos */
    double radius;
    int *strength; /* by |m|: the exponent of the largest wave of that order on the circle */
    int strongest; /* the largest of those */
};

/* Start from {0}. */
struct solution {
    struct multipole *multipole; /* the solution owns it */
    struct root root;            /* of that determinant */
    double complex *vector; /* its null vector, of length 1, with the exponents of its columns in `twos` */
    int *twos;

    struct tables tables;
    struct wave_sum (*sum)[2]; /* for each circle, its regular waves inside and its outgoing ones outside */
    double weight;             /* the length of its amplitudes as a vector */
    int precision; /* waves that are this many bits weaker than the strongest at a point are left out */
    void *room;
    struct scaled *bessel;
    struct k_cache *outgoing;
};

/*
 * Takes over the multipole, which may be NULL. False if the mode cannot be found. Free the solution either
 * way.
 */
bool solution_find(struct solution *solution, struct multipole *multipole, const struct root *root);
void solution_free(struct solution *solution);

static inline const struct holey *fiber_of(const struct solution *s)
{
    return s->multipole->series.holey;
}

/* The six components at a point, with x and y in place of r and φ. Returns the medium there. */
int solution_field(const struct solution *solution, double complex point, double complex *field);
