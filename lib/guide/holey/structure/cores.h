/* Which parts of a holey fiber are its cores. */
#pragma once

#include "guide/holey/structure/holey.h"

/*
 * The cores are the first of these that the fiber has: the circles that are marked; the places where a
 * lattice of holes lacks one; the circles that are denser than the medium round them; the widest empty disc
 * at its centre. The symmetry must have been found.
 */
void holey_find_cores(struct holey *holey);

/* A rough n_eff² for the fundamental mode of the first core, which must exist. */
double holey_core_level(const struct holey *holey);
