/* A mode's fields between its stations: the `sample` and `integrate` of an engine. */
#pragma once

#include "guide/layered/engine/equations.h"

void field_sample(const struct layered_mode *mode, int medium, size_t n, const double *r,
                  double complex (*field)[FIELD_COMPONENTS]) PER_ISA(field_sample);

void field_integrate(const struct layered_mode *mode, int medium, size_t n, const double *r,
                     const double *area, struct integrals *sums) PER_ISA(field_integrate);
