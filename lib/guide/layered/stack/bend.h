/* What is special to a bent slab. A field that runs round the bend has the wavenumber β/ρ at the stretch ρ.
 */
#pragma once

#include "guide/layered/stack/stack.h"
#include "roots/function/function.h"

#define MAX_BEND_ORDER 1e9 /* of βR and knR; the Bessel functions' phases then keep seven digits */

void bend_describe(const struct stack *stack, struct function *function);

/*
 * The rest need a stack whose β is a root. Its field falls off in the cover as far as the caustic, where
 * β/ρ = kn, and radiates from there on. This says whether it has such a barrier, or a cover that radiates
 * nothing.
 */
bool bend_confines(const struct stack *stack);

/* The height at which the field has fallen by so many nepers from a face, or if that is nearer, the caustic.
 */
double bend_field_end(const struct stack *stack, enum side side, double nepers);

/* The rate at which the field varies at a turning point, where it is an Airy function. */
double bend_airy_rate(const struct stack *stack);

/* Whether it is damped nearly as much as the least damped creeping wave, whose Im β² is twice that rate
 * squared. */
bool bend_creeps(const struct stack *stack);
