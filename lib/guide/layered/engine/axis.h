/* Where the march from the inner end begins. */
#pragma once

#include "guide/layered/engine/unknown.h"

/* That radius, in the wave's unit: the first interface, or for a graded core, a radius close to the axis. */
double first_radius_of(const struct wave *wave) PER_ISA(first_radius_of);
