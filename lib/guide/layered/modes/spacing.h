/* The free spectral range of a resonance. */
#pragma once

#include "guide/layered/relation/layered_fields.h"
#include "guide/mode/quantities.h"

/* Sets q->free_spectral_range, or warns that the next resonance cannot be told. q->name must be set. `stack`
 * is the mode's, before the root was filled in. */
void set_free_spectral_range(const struct layered_mode *mode, const struct stack *stack,
                             struct quantities *q);
