/* How a mode's propagation constant changes with frequency. */
#pragma once

#include "guide/layered/relation/stack_function.h"

/* Reverses the order of the materials, for a slab that has been turned upside down. */
void materials_turn_over(struct guide_materials *made_of, int layers);

/* A fiber's media near its own frequency. */
struct spectrum {
    const struct function *function;
    const struct guide_materials *made_of;
    struct path path; /* for k = k₀(1 + s) */
    struct local_material medium[MAX_MEDIA];
};

void spectrum_init(struct spectrum *spectrum, const struct function *function,
                   const struct guide_materials *made_of);

/* `orders` is 1 to leave out the second derivative, and otherwise 2. */
struct dispersion layered_dispersion(const struct spectrum *spectrum, const struct root *root, int orders);
