/*
 * Essential singularities: where the argument of an exponential, or of a function like it, grows without
 * bound.
 */
#pragma once

#include "formula/cuts/branch.h"

#define ESSENTIAL "the formula has an essential singularity here: roots may be endless"

singularity_finder essential_singularities;

/*
 * The radius round z within which roots crowd too closely to be worth finding, from `least` to `most`. It is
 * 0 if they do not crowd even at `least`.
 */
double crowded_reach(const struct code *code, double complex z, double least, double most);
