/* How a mode's propagation constant changes with frequency. */
#ifndef DISPERSION_H
#define DISPERSION_H

#include "function/fiber.h"
#include "optics/material.h"
#include "solve/solve.h"

/* What the fiber is made of, where that is known. A layer with no material keeps its permittivity. */
struct glass {
    double wavelength; /* µm; 0 if there are no materials */
    const struct material *layer[MAX_LAYERS], *background;
    bool core_follows; /* the core was given by a numerical aperture, so it changes with the background */
};

/* Re dβ/dk and Re d²β/dk², materials included. Each is NaN if it cannot be found to about six digits. */
void mode_dispersion(const struct fiber *fiber, const struct glass *glass, const struct root *root,
                     double *first, double *second);

#endif
