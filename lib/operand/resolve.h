/* Works out a case's numbers from its operands: plain numbers, formulas and aliases. */
#pragma once

#include "operand/case.h"

/* Fills the problem's values, with the defaults, and records the order in which they were worked out. */
bool resolve_values(struct problem *problem, const struct family *family, const struct setting *settings,
                    size_t count, struct complaint *complaint);
