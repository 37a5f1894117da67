/*
 * A grading of far fewer segments that has the same modes as a finely tabulated one.
 *
 * On a stretch much shorter than a wavelength, write ε = p + δ, where p is the nearest polynomial in the mean
 * square. The field is nearly a polynomial there too, so δ has no effect to first order. To second order, the
 * field along the layers sees p, and the field across them sees the harmonic mean p − ⟨δ²⟩/p, as in any stack
 * of thin films. What is left changes n_eff² by about k²⟨|∫δ dr|²⟩, and a stretch is made shorter until that
 * is within rounding.
 */
#pragma once

#include "guide/medium/grading.h"

#define FINE_SEGMENTS 4096 /* with fewer there is little to gain */

/*
 * Fills `coarse`, which is then good for any wavenumber up to k. `fine` must have one channel. False if
 * memory runs out. Free `coarse` in either case.
 */
bool grading_coarsen(const struct grading *fine, double k, struct grading *coarse);
