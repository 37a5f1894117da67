/* A case's graded media: from alpha, a formula in r, or a profile. */
#pragma once

#include "guide/layered/stack/stack.h"
#include "operand/case.h"

/* Gives the stack's layers their gradings, which the problem owns. `shifted` is NULL, or as frequency_shift
 * left it. */
bool graded_attach(struct problem *problem, const struct family *family, const struct values *shifted,
                   struct stack *stack, struct complaint *complaint);

/* The grading of a core that is a profile or a formula, before the rest of the case is known; or NULL. */
bool graded_core(struct problem *problem, const struct family *family, const struct grading **grading,
                 struct complaint *complaint);

void graded_forget(struct problem *problem);
