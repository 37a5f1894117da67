/* A mode's field at a point of the cross-section: turning, or standing as the sum of orders m and −m. */
#ifndef STANDING_H
#define STANDING_H

#include "guide/layered/relation/mode.h"

/*
 * With STANDING_X, E_r is even about the x axis, and with STANDING_Y odd. For m = 0 both are the mode itself.
 */
enum pattern { TURNING, STANDING_X, STANDING_Y };

/* Takes the components at φ = 0 to an angle. The power stays the same. */
void field_turn(double complex *field, int m, double phi, enum pattern pattern);

/*
 * The factor that makes the transverse electric field of a standing mode real, and positive nearest the axis.
 */
double complex standing_phase(const struct mode *mode, enum pattern pattern);

#endif
