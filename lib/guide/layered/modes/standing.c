#include "guide/layered/modes/standing.h"

#define PROBES 64 /* radii, among which the first strong field is sought */

/* Order −m is the mirror image of order m in φ = 0, which reverses E_φ, H_r and H_z. */
void field_turn(double complex *field, int m, double phi, enum pattern pattern)
{
    double complex turn = direction(m * phi), even = turn, odd = turn;
    if (pattern != TURNING && m != 0) {
        even = sqrt(2) * (pattern == STANDING_X ? creal(turn) : cimag(turn) * (m < 0 ? -1 : 1));
        odd = sqrt(2) * I * (pattern == STANDING_X ? cimag(turn) : -creal(turn) * (m < 0 ? -1 : 1));
    }
    for (int c = 0; c < FIELD_COMPONENTS; c++)
        field[c] *= c == E_PHI || c == H_R || c == H_Z ? odd : even;
}

double complex standing_phase(const struct mode *mode, enum pattern pattern)
{
    double complex values[PROBES], f[FIELD_COMPONENTS];
    double largest = 0;
    if (pattern == TURNING)
        return 1;
    for (int i = 0; i < PROBES; i++) {
        mode_field(mode, stack_radius(&mode->stack) * i / (PROBES - 1), f);
        values[i] = mode->stack.m != 0 || norm2(f[E_R]) > norm2(f[E_PHI]) ? f[E_R] : f[E_PHI];
        largest = larger(magnitude(values[i]), largest);
    }
    int first = 0;
    while (first + 1 < PROBES && !(magnitude(values[first]) > 0.3 * largest))
        first++;
    return largest > 0 ? conj(values[first]) / magnitude(values[first]) : 1;
}
