/* The coupling of coupling.h, for two fibers of which at least one is not round. */
#pragma once

#include "guide/mode/coupling.h"

/* False if the integrals were given up, or memory ran out. */
bool plane_coupling_find(const struct field_table *from, const struct field_table *to,
                         struct misalignment apart, struct coupling *out);
