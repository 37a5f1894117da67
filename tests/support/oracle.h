/*
 * Independent values from Arb's ball arithmetic, with the precision raised until they are good to a double.
 */
#ifndef ORACLE_H
#define ORACLE_H

#include "roots/function/root.h"
#include "special/bessel.h"

double complex oracle_P(int m, double complex U);

/* Q at w, or on the next sheet round if `turns` is 1 or −1. */
double complex oracle_Q(int m, double complex w, int turns);
double complex oracle_bessel(enum bessel_kind kind, int m, double complex z);

/* log Z and xZ′/Z, for J or the Hankel function of the first kind. */
void oracle_of_order(bool hankel, double complex nu, double complex x, double complex *logarithm,
                     double complex *ratio);

/*
 * How far the nearest true root is from this one, by Newton's step on the relation as the paper prints it, or
 * for several layers on the determinant of the textbook's transfer matrices. In z, and in log(z − branch).
 */
void oracle_distance(const struct function *function, const struct root *root, double complex *in_z,
                     double complex *in_log);

/* Im z of the true root, after enough of those steps to give it digits down to 1e-100 of z. */
double oracle_imaginary_part(const struct function *function, const struct root *root);

#endif
