/* From the operands of holey-beta to its function. */
#pragma once

#include "operand/case.h"

struct function *holey_open(struct problem *problem, const struct family *family,
                            const struct setting *settings, size_t count, struct complaint *complaint);
