/*
 * How media that are given by formulas change with the frequency, as n1=n_b+0.005 does if the background is a
 * material. The group index and the dispersion need this.
 */
#pragma once

#include "guide/layered/stack/stack.h"
#include "operand/case.h"

/*
 * Notes each medium's material in the problem's `made_of`. If any medium's or sheet's formula depends on the
 * frequency, sets `keeps_text` in its step, fills in the derivatives there, and sets `*shifted` to the case's
 * values at each frequency of circle_of_frequencies.h, in an array from malloc. Otherwise sets `*shifted` to
 * NULL.
 */
bool frequency_shift(struct problem *problem, const struct family *family, const struct stack *stack,
                     struct values **shifted, struct complaint *complaint);

/* Sets `*shifted` to those values whatever the media are. */
bool frequency_values(struct problem *problem, const struct family *family, struct values **shifted,
                      struct complaint *complaint);
