/* A material's name whose arguments may be formulas, as in argon:2*p. */
#pragma once

#include "operand/case.h"

/* Collects the names that the arguments use. */
bool material_argument_names(const struct setting *setting, struct values *names,
                             struct complaint *complaint);

/* The material, from the problem's cache, with the case's values in its arguments. NULL on failure. */
const struct material *material_named(struct problem *problem, const struct family *family, const char *text,
                                      struct complaint *complaint);
