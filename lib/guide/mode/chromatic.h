/* The group index and the chromatic dispersion, in their usual units and only where they have their digits.
 */
#pragma once

#include "guide/mode/quantities.h"

void set_chromatic(struct describer *d, const struct root *root, struct quantities *q);
