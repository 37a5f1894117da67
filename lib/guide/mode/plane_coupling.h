/* The coupling of coupling.h, for two fibers of which at least one is not round. */
#pragma once

#include "guide/mode/coupling.h"

/* The second mode's guide is moved to x = offset. False if the integrals were given up, or memory ran out. */
bool plane_coupling_find(const struct field_table *from, const struct field_table *to, double offset,
                         struct coupling *out);
