/* Media that depend on k when k is the unknown: formulas in k, and materials continued to complex k. */
#pragma once

#include "guide/layered/stack/stack.h"
#include "operand/case.h"
#include "roots/contour/shape.h"

/*
 * Such a medium is evaluated at this k wherever a check needs one number for it. No resonance is likely to
 * lie there.
 */
#define TYPICAL_K CMPLX(1.2345678, 0.4321)

/* Gives each medium that depends on k its law ε(k) or μ(k). The problem owns the laws. */
bool dispersive_attach(struct problem *problem, const struct family *family, struct stack *stack,
                       struct complaint *complaint);

/* False, with a complaint, if the region's wavelengths reach past the range of a material's model. */
bool dispersive_covers(const struct problem *problem, struct box region, struct complaint *complaint);

/* Frees the problem's laws. */
void dispersive_forget(struct problem *problem);
