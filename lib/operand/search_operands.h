/* The operands that select among the roots: modes, near, and the windows in n_eff and in wavelength. */
#pragma once

#include "operand/case.h"
#include "roots/selection.h"

/* Reads which roots the operands ask for, and checks that the operands fit together. */
bool selection_of(const struct problem *problem, const struct family *family, struct selection *selection,
                  struct complaint *complaint);
