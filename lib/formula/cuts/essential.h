/* Essential singularities: where the argument of an exponential, or of a function like it, grows without
 * bound. */
#pragma once

#include "formula/cuts/branch.h"

#define ESSENTIAL "the formula has an essential singularity here: roots may be endless"

singularity_finder essential_singularities;

/* How far round a point the roots crowd too closely to be worth finding, from `least` to `most`; or 0. */
double crowded_reach(const struct code *code, double complex z, double least, double most);
