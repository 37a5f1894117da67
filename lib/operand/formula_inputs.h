/* Checks of what an operand's formula names and of its units, before and after it is worked out. */
#pragma once

#include "operand/case.h"

/*
 * Whether the name is the variable of a medium that varies: the position in a graded one, or an unknown k. If
 * the operand may not vary so, `*fault` says why; otherwise it is NULL.
 */
bool is_variable_of(const struct problem *problem, const struct family *family, const struct operand *operand,
                    const char *name, const char **fault);

/* Refuses a name that has no value, or whose value the formula may not use. */
bool input_is_usable(const struct problem *problem, const struct family *family,
                     const struct setting *setting, const char *name, struct complaint *complaint);

/* Refuses a formula whose units do not suit its operand. `at` is a typical value of its variable. */
bool units_suit(const struct problem *problem, const struct family *family, const struct setting *setting,
                const struct values *names, const char *variable, double complex at,
                struct complaint *complaint);
