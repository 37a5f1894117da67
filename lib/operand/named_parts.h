/*
 * Named parts: parameters of an expression whose formulas use z, as u does in 'u*tan(u)-1' u='sqrt(v-z)'.
 * They have no one value, and stand for parts of other formulas. So do a guide's constants that use r, x or
 * an unknown k.
 */
#pragma once

#include "operand/case.h"

/* Fills `problem->parts` with the settings that use such a variable, directly or through another part. */
void parts_find(struct problem *problem, const struct family *family, const struct setting *settings,
                size_t count);

/* Where k is the unknown, adds the wavelength, and if the lengths have units, the frequency. */
void parts_add_frequency(struct problem *problem, const struct family *family);

static inline bool is_part(const struct problem *problem, const char *name)
{
    for (size_t i = 0; i < problem->parts.count; i++)
        if (!strcmp(problem->parts.name[i], name))
            return true;
    return false;
}
