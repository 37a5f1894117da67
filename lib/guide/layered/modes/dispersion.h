/* How a mode's propagation constant changes with frequency. */
#pragma once

#include "guide/layered/relation/stack_function.h"

/* Reverses the order of the materials, for a slab that has been turned upside down. */
void materials_turn_over(struct guide_materials *made_of, int layers);

/* A root at one frequency. The chart moves with the branch point, unless it is centred on zero. */
struct sample_at {
    double s, last_step;
    double complex x, rate;  /* and dx/ds */
    double complex z, slope; /* and dz/ds */
    double noise;            /* in the slope */
};

/* A fiber's media near its own frequency. */
struct spectrum {
    const struct function *function;
    const struct guide_materials *made_of;
    struct path path; /* for k = k₀(1 + s) */
    struct local_material medium[MAX_MEDIA];

    /* The last root that was checked, if Newton's step from it was only rounding, and what that found. */
    bool has_centre;
    struct root root;
    struct sample_at centre;
};

void spectrum_init(struct spectrum *spectrum, const struct function *function,
                   const struct guide_materials *made_of);

/* `orders` is 1 to leave out the second derivative, and otherwise 2. */
struct dispersion layered_dispersion(const struct spectrum *spectrum, const struct root *root, int orders);

/*
 * Whether a root is polished, so that Newton's step from it is only rounding. That takes the same evaluation
 * as its slope, which layered_dispersion() then has for nothing.
 */
bool spectrum_is_polished(struct spectrum *spectrum, const struct root *root);
