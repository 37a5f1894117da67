/* A case's graded media: from alpha, a formula in r or x, or a profile. */
#pragma once

#include "guide/layered/stack/stack.h"
#include "operand/case.h"

/*
 * Gives each graded layer of the stack its ε(r), which the problem owns. `shifted` is NULL, or the array from
 * frequency_shift().
 */
bool graded_attach(struct problem *problem, const struct family *family, const struct values *shifted,
                   struct stack *stack, struct complaint *complaint);

/*
 * The core's ε(r), if a profile or a formula in r gives it, or else NULL. v_number needs this before the rest
 * of the case is known.
 */
bool graded_core(struct problem *problem, const struct family *family, const struct grading **grading,
                 struct complaint *complaint);

/* Frees the problem's gradings. A profile is kept for the next case, but no longer used. */
void graded_forget(struct problem *problem);
