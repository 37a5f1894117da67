/* The radiation loss of a gently bent fiber, from the straight fiber's field in the cladding. */
#pragma once

#include "guide/layered/modes/power.h"

/* Sets q->bend, or warns that the mode has no such law. */
void set_bend_law(const struct layered_mode *mode, struct quantities *q);
