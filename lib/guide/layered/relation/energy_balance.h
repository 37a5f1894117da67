/* The imaginary part of a root in k, ε or μ, from the mode's balance of energy. */
#pragma once

#include "guide/layered/relation/layered_fields.h"

/* `part` is the imaginary part with which the mode was opened. β must be real. NaN if the integrals fail. */
double energy_balance(const struct layered_mode *mode, double part);
