/* Which parts of a holey fiber are its cores. */
#pragma once

#include "guide/holey/structure/holey.h"

/*
 * The cores are the circles that the user has marked. If there are none, they are the circles that are denser
 * than the medium round them and hold no other circle, or in a fiber with neither, the widest empty disc at
 * its middle. The symmetry must have been found.
 */
void holey_find_cores(struct holey *holey);
