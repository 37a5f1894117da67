/* A mode's polarisation. */
#ifndef POLARISATION_H
#define POLARISATION_H

#include "guide/layered/relation/mode.h"

enum mode_family { NO_FAMILY, TE, TM, HE, EH, TEM, MODE_FAMILIES };

extern const char *const family_names[MODE_FAMILIES];

/* TE or TM if the fields separate, and otherwise HE or EH. */
enum mode_family mode_family(const struct mode *mode);

/* Whether it is bound to the surface of a metal, as a plasmon is, and decays to both sides of that. */
bool is_surface_wave(const struct mode *mode);

/* The order l of the scalar wave that the transverse field is most like, or −1 if there is none. */
int scalar_order(enum mode_family family, int m);

#endif
