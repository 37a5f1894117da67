/* The names of leaky modes, which have no place among guided ones. */
#pragma once

#include "guide/layered/modes/polarisation.h"

/* The number of rings of the field in the core, or 0 unless the mode radiates and lives mostly there. */
int core_mode_rank(const struct layered_mode *mode, enum mode_family family);
