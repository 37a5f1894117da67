/* Operands that stand for a parameter: a wavelength, an index, a material, a profile and the like. */
#pragma once

#include "operand/case.h"

/* The parameter that a wavelength, diameter, index or aperture gives, among these values. */
double complex alias_value(const struct operand *operand, const struct values *values);

/* Works out the parameter that any alias stands for, or if it was given too, checks that they agree. */
bool alias_derive(struct problem *problem, const struct family *family, const struct setting *setting,
                  struct complaint *complaint);

/* Reads a profile's file unless it is open, and takes note of its unit. */
bool alias_open_profile(struct problem *problem, const struct setting *setting, struct complaint *complaint);
