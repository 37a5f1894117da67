/* One case: from the text of its operands to a function. */
#pragma once

#include "operand/case.h"

/* Replaces the problem's case with the one that the settings describe, and builds `problem->function`. */
bool problem_read(struct problem *problem, const struct family *family, const struct setting *settings,
                  size_t count, struct complaint *complaint);

/* Whether this operand's formula must be passed on as it was typed, and not as a number. */
bool problem_keeps_text(const struct problem *problem, const char *name);

void problem_free(struct problem *problem);
