/* A mode's polarisation. */
#pragma once

#include "guide/layered/relation/layered_fields.h"

/* TE or TM if the fields separate, and otherwise HE or EH. */
enum mode_family mode_family(const struct layered_mode *mode);

/* Whether it is bound to the surface of a metal, as a plasmon is, and decays to both sides of that. */
bool is_surface_wave(const struct layered_mode *mode);
