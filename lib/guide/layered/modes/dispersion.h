/* How a mode's propagation constant changes with frequency. */
#pragma once

#include "guide/layered/relation/stack_function.h"

/* Reverses the order of the materials, for a slab that has been turned upside down. */
void glass_turn_over(struct glass *glass, int layers);

/* A fiber's media near its own frequency. */
struct spectrum {
    const struct function *function;
    const struct glass *glass;
    struct path path; /* for k = k₀(1 + s) */
    struct local_material medium[MAX_MEDIA];
};

void spectrum_init(struct spectrum *spectrum, const struct function *function, const struct glass *glass);

/* `orders` is 1 to leave out the second derivative, and otherwise 2. */
struct dispersion layered_dispersion(const struct spectrum *spectrum, const struct root *root, int orders);
