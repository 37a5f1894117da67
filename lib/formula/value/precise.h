/* Runs a program in Arb's balls, in as many bits as it needs. */
#pragma once

#include "formula/value/program.h"

/* The fuzzers lower this, since under the sanitizers Arb can take half a minute to reach it. */
#ifndef MOST_BITS
#define MOST_BITS 16384
#endif

/* The program's workspace, with Arb loaded. NULL, with the program's shortfall set, if it cannot be. */
struct balls *precise_open(struct program *program);
void precise_free(struct precise *self);

/*
 * The value at z, good to double precision, with the derivative times `along`. `along` must be no longer than
 * the distance over which the formula changes. The derivative may err by 2^floor_twos roundings of the value.
 * Neither ball may be a temporary of the workspace. The value is NaN if MOST_BITS are too few.
 */
struct bounded precise_sample(struct program *program, const ball *z, const ball *along, double floor_twos);

/* precise_sample at a z given as a double, with the derivative in z. */
struct bounded precise_at(struct program *program, double complex z);

/*
 * One step of Newton's method towards a root of this order, or a pole. z is within 2^known of it, and the
 * formula changes over distances of 2^scale. Returns the logarithm to base 2 of the step, or NaN.
 */
double precise_newton(struct program *program, ball *z, int order, double scale, double known);

/*
 * Repeats precise_newton for a simple root, until its imaginary part has ten digits or is too small for a
 * double. If that fails, returns false and leaves *root alone.
 */
bool precise_root(struct program *program, ball *z, double scale, double known, double complex *root);

/* To be called when a constant of the program has been changed. */
void precise_forget_constants(struct program *program);
