/* How media that are given by formulas change with the frequency, through k, the wavelength or a material. */
#pragma once

#include "guide/layered/stack/stack.h"
#include "operand/case.h"

/*
 * If any does, marks its step, fills in the glass's changes, and sets `*shifted` to the values at each
 * frequency of circle_of_frequencies.h, from malloc. Otherwise it sets NULL.
 */
bool frequency_shift(struct problem *problem, const struct family *family, const struct stack *stack,
                     struct values **shifted, struct complaint *complaint);
