/*
 * How media that are given by formulas change with the frequency, as n1=n_b+0.005 does if the background is a
 * material. The group index and the dispersion need this.
 */
#pragma once

#include "guide/layered/stack/stack.h"
#include "operand/case.h"

/*
 * If any medium's formula depends on the frequency, sets `keeps_text` in its step, fills in the derivatives
 * in the problem's `made_of`, and sets `*shifted` to the case's values at each frequency of
 * circle_of_frequencies.h, in an array from malloc. Otherwise sets `*shifted` to NULL.
 */
bool frequency_shift(struct problem *problem, const struct family *family, const struct stack *stack,
                     struct values **shifted, struct complaint *complaint);

/* Sets `*shifted` to those values whatever the media are. `layers` is the number of media but for the
 * background. */
bool frequency_values(struct problem *problem, const struct family *family, int layers,
                      struct values **shifted, struct complaint *complaint);
