/* The `solve` and `sample` of an engine. */
#ifndef FIELD_H
#define FIELD_H

#include "geometry/geometry.h"

bool field_solve(struct mode *mode) PER_ISA(field_solve);
void field_sample(const struct mode *mode, int medium, size_t n, const double *r,
                  double complex (*field)[FIELD_COMPONENTS]) PER_ISA(field_sample);

#endif
