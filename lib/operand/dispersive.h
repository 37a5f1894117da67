/* Media that depend on k where k is the unknown: formulas in k, and materials continued to complex k. */
#pragma once

#include "guide/layered/stack/stack.h"
#include "operand/case.h"
#include "roots/contour/shape.h"

/* A k at which such a medium's value stands for it in the stream's checks; no resonance is likely to lie
 * there. */
#define TYPICAL_K CMPLX(1.2345678, 0.4321)

/* Whether this case's unknown is k. */
static inline bool is_of_frequency(const struct family *family)
{
    return family->relation && family->relation->unknown == WAVENUMBER;
}

/* Gives the stack's media their laws, which the problem owns. */
bool dispersive_attach(struct problem *problem, const struct family *family, struct stack *stack,
                       struct complaint *complaint);

/* Complains, and is false, if the region's wavelengths reach past a material's range. */
bool dispersive_covers(const struct problem *problem, struct box region, struct complaint *complaint);

void dispersive_forget(struct problem *problem);
