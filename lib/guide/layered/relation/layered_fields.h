/* The fields of one root of a stack. */
#pragma once

#include "guide/layered/engine/engine.h"
#include "roots/function/root.h"

/* False if the fields cannot be found. Their size is about 1 at the interface where they are largest. */
bool layered_open(struct layered_mode *mode, const struct stack *stack, const struct function *function,
                  const struct root *root);

/* The same, where ten digits of the fields will do. */
bool layered_open_roughly(struct layered_mode *mode, const struct stack *stack,
                          const struct function *function, const struct root *root);
void layered_free(struct layered_mode *mode);

/* The field just inside or outside the end of layer i, which costs nothing. */
void mode_interface_field(const struct layered_mode *mode, int i, bool outside, double complex *field);

/* The six components at n radii and φ = 0, as the formula of medium i has them. */
void mode_fields_in(const struct layered_mode *mode, int i, size_t n, const double *r,
                    double complex (*field)[FIELD_COMPONENTS]);

/*
 * The same at one radius. mode_field_in uses medium i. layered_field uses the medium that holds r, and gives
 * a slab's field the right way up even if the stack was turned over.
 */
void mode_field_in(const struct layered_mode *mode, int i, double r, double complex *field);
void layered_field(const struct layered_mode *mode, double r, double complex *field);
