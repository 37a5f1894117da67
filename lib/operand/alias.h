/*
 * Aliases: operands that give a parameter indirectly, as wavelength gives k, and n_c or material_c gives
 * eps_c.
 */
#pragma once

#include "operand/case.h"

/* The parameter that an alias gives: k = 2π/wavelength = 2π·frequency/c, a = diameter/2, ε = n², or ε_c = na²
 * + ε_b. */
double complex alias_value(const struct operand *operand, const struct values *values);

/* Sets the parameter that an alias of any kind gives. If that parameter was given too, the two must agree. */
bool alias_derive(struct problem *problem, const struct family *family, struct step *step,
                  struct complaint *complaint);

/* The length that a profile gives: a, a1 or d1. */
const char *profile_length(const struct problem *problem, const struct family *family);

/* Reads the file that profile=FILE names, unless the problem already holds it from an earlier case. */
bool alias_open_profile(struct problem *problem, const struct family *family, const struct setting *setting,
                        struct complaint *complaint);
