/* Integrals of a holey fiber's mode over its cross-section: its power, its area, and its loss. */
#pragma once

#include "guide/holey/modes/solution.h"
#include "guide/mode/cubature.h"

#define CUBATURE_PRECISION 30 /* bits: a solution's `precision` for integrals of seven digits */

/* Whether the field falls off outside the fiber, as a guided mode's does. */
bool solution_decays(const struct solution *solution);

/*
 * Where a mode's integrals are taken: everywhere if it decays, and otherwise within the circle that holds the
 * fiber. `jumps` is room for the fiber's interfaces. False if the field decays too slowly to integrate.
 */
bool solution_domain(const struct solution *solution, struct outline *jumps, struct cubature *cubature);

/* Also sets each core's share of the power. The diameter is NaN. */
struct power solution_power(const struct solution *solution, double *core_fractions);

/*
 * Im β² from the conservation of power, which keeps its digits however small it is: over a disc, 2 Im β times
 * the axial power equals the power that is absorbed in it or leaves through its rim. NaN if the integrals
 * fail.
 */
double solution_imaginary_part(const struct solution *solution);
