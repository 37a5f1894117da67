/* The operands that select among the roots: modes, near, and the windows in n_eff and in wavelength. */
#pragma once

#include "operand/case.h"
#include "roots/selection.h"

/* A formula's own parameter of the same name is none of them. */
const struct value *search_operand(const struct problem *problem, const struct family *family,
                                   const char *name);

bool selection_of(const struct problem *problem, const struct family *family, struct selection *selection,
                  struct complaint *complaint);
