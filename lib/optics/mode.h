/* The fields of one mode. H is multiplied by the impedance of vacuum, so that it has the unit of E. */
#ifndef MODE_H
#define MODE_H

#include "function/fiber.h"
#include "solve/solve.h"

enum { E_R, E_PHI, E_Z, H_R, H_PHI, H_Z, FIELD_COMPONENTS };

/* One layer's share: two regular solutions, then two that are singular on the axis. */
struct layer_field {
    double complex gamma, log_gamma; /* fields go as I_m(γr) and K_m(γr) */
    double reference[2];             /* the log of each kind's size where it is largest */
    double complex amplitude[4];
};

struct mode {
    struct fiber fiber; /* with the root filled in, whichever unknown it was */
    struct layer_field layer[MAX_LAYERS + 1];
};

/* Scales the largest |E| at an interface to 1, with E_z there real, or H_z imaginary. False if that fails. */
bool mode_open(struct mode *mode, const struct function *function, const struct root *root);
void mode_scale(struct mode *mode, double complex factor);

/* The six components at radius r and φ = 0, as the formula of layer i has them, or of the one at r.
 */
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
