/* From the values of a built-in function's parameters to its stack. */
#pragma once

#include "guide/layered/stack/stack.h"
#include "operand/case.h"

/* Builds and checks the stack, with its media in the order typed: a slab is not yet turned over. */
bool structure_read(const struct relation *relation, const struct values *values, struct stack *stack,
                    struct complaint *complaint);

/* The name of the parameter that is the unknown, such as eps2 for fiber-eps layer=2; or "" if none is. */
void structure_unknown(const struct relation *relation, const struct values *values, char name[MAX_NAME]);

/* Whether a component of this permittivity is given, as eps1_z is of eps1. */
bool has_component(const struct values *values, const char *name);

/*
 * The name of the parameter that gives layer i a property, such as eps_c, mu2, eps_b_x or sigma1. It is the
 * component that the stack's polarisation sees, if that is given. A substrate that is not given takes the
 * background's. For AXIAL it is "" if that is the same parameter as for ELECTRIC.
 */
void structure_parameter(const struct stack *stack, const struct values *values, enum property property,
                         int i, char name[MAX_NAME]);

/* The last step that worked out that parameter, or with `varying` the one that made it graded or dispersive;
 * or NULL. */
struct step *structure_step(struct problem *problem, const struct stack *stack, enum property property, int i,
                            bool varying);
