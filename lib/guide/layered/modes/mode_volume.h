/* The mode volume of a resonance. */
#pragma once

#include "guide/layered/modes/power.h"

/* Sets q->mode_volume, or warns that the resonance has none. */
void set_mode_volume(const struct layered_mode *mode, struct quantities *q);
