/* Where a holey fiber's guided modes can lie in the plane of β², and roughly how many there are. */
#pragma once

#include "guide/holey/structure/holey.h"

/* The largest k²|ε − ε_b| that counts towards the rounding of a root. */
double holey_span(const struct holey *holey);

/* A bound on |β² − k²ε_b| for guided modes. It is infinite if metals touch, or ε + ε′ = 0 at an interface. */
double holey_reach(const struct holey *holey);

/* Whether no medium is denser than the background, and none is a metal. */
bool holey_cannot_guide(const struct holey *holey);

/* Weyl's estimate of the number of modes with a higher Re β², which is Σ area·(k²ε − β²)/2π; and its inverse.
 */
double holey_modes_above(const struct holey *holey, double beta2);
double complex holey_level(const struct holey *holey, double count);

/* (|ε| + |ε′|)/|ε + ε′| for two media: 1 for dielectrics, and large near a plasmon resonance. */
double resonance_between(const struct holey *holey, int medium, int other);

/* Whether an interface between two media can carry a surface plasmon. */
bool is_plasmonic(const struct holey *holey, int medium, int other);
