/* How a mode's propagation constant changes with frequency. */
#ifndef DISPERSION_H
#define DISPERSION_H

#include "guide/layered/relation/stack_function.h"
#include "guide/material/material.h"
#include "roots/function/root.h"

/* What the fiber is made of, where that is known. A layer with no material keeps its permittivity. */
struct glass {
    double wavelength; /* µm; 0 if there are no materials */
    const struct material *layer[MAX_MEDIA], *background;
    bool core_follows; /* the core was given by a numerical aperture, so it changes with the background */

    /*
     * Where a medium's formula uses the frequency or a material: which media do, and every medium's `change`.
     */
    bool by_formula, follows[MAX_MEDIA];
    double complex change[MAX_MEDIA][2];
};

void glass_turn_over(struct glass *glass, int layers);

/* A fiber's media near its own frequency. */
struct spectrum {
    const struct function *function;
    const struct glass *glass;
    struct path path; /* for k = k₀(1 + s) */
    struct local_material medium[MAX_MEDIA];
};

void spectrum_init(struct spectrum *spectrum, const struct function *function, const struct glass *glass);

/* dβ/dk and d²β/dk², materials included. */
struct dispersion {
    double complex derivative[2];
    double error[2];       /* from rounding and truncation; infinite if the root cannot be followed */
    double table_error[2]; /* in the real part, from the materials' tables */
};

/* `orders` is 1 to leave out the second derivative, and otherwise 2. */
struct dispersion mode_dispersion(const struct spectrum *spectrum, const struct root *root, int orders);

#endif
