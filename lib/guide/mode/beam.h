/* A Gaussian beam at its waist, as a table that can be coupled like a mode's. */
#pragma once

#include "guide/mode/field_table.h"

#define BEAM_ORDER 1 /* the m of a round beam, whose field points one way */

/*
 * E = exp(−r²/w²) and H = n z × E, with w half the diameter. Its two patterns are polarised along x and along
 * y. A `flat` beam, for a slab, is centred on x = 0. False if memory runs out.
 */
bool beam_tabulate(struct field_table *table, double diameter, double index, bool flat);
