/* The fields of one root of a stack. */
#ifndef MODE_H
#define MODE_H

#include "guide/layered/engine/engine.h"
#include "roots/function/root.h"

/* False if the fields cannot be found. Their size is about 1 at the interface where they are largest. */
bool mode_open(struct mode *mode, const struct stack *stack, const struct function *function,
               const struct root *root);
void mode_free(struct mode *mode);

/* Scales the largest |E| at an interface to 1, with E_z there real, or H_z imaginary. False if that fails. */
bool mode_normalise(struct mode *mode);

/* The field just inside or outside the end of layer i, which costs nothing. */
void mode_interface_field(const struct mode *mode, int i, bool outside, double complex *field);

/* The six components at n radii and φ = 0, as the formula of medium i has them. */
void mode_fields_in(const struct mode *mode, int i, size_t n, const double *r,
                    double complex (*field)[FIELD_COMPONENTS]);

/* The same at one radius, in medium i or in the medium that holds it. The second turns a slab back. */
void mode_field_in(const struct mode *mode, int i, double r, double complex *field);
void mode_field(const struct mode *mode, double r, double complex *field);

/* The time-averaged flux along the axis, ½ Re(E × H*)·z. */
static inline double axial_flux(const double complex *f)
{
    return creal(f[E_R] * conj(f[H_PHI]) - f[E_PHI] * conj(f[H_R])) / 2;
}

static inline double intensity(const double complex *f)
{
    return norm2(f[E_R]) + norm2(f[E_PHI]) + norm2(f[E_Z]);
}

#endif
