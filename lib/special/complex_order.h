/* Bessel and Hankel functions of a complex order ν of any size, for arguments x with −π/4 < arg x < 3π/4. */
#pragma once

#include "special/dual.h"

/*
 * Z_ν(x) = exp(scale)·value and x Z_ν′(x) = exp(scale)·slope, with derivatives in ν. They are NaN if they
 * would take too long. Near real ν and x, slope/value keeps the relative accuracy of a tiny imaginary part.
 */
struct cylinder_function {
    struct dual value, slope, scale;
};

struct cylinder_function bessel_j_of_order(double complex nu, double complex x);

/* The Hankel function of the first kind. */
struct cylinder_function hankel_of_order(double complex nu, double complex x);
