/* The error functions, from Faddeeva's w(z) = exp(−z²) erfc(−iz). */
#include "special/transcendental.h"

#define STEP 0.5 /* of the trapezoidal rule, whose error is exp(−π²/STEP²) */
#define NODES 14 /* on each side, out to where exp(−t²) is below rounding */
#define SQRT_PI 1.7724538509055160273

/*
 * For Im z ≥ 0: the trapezoidal rule on w = (i/π) ∫ exp(−t²)/(z − t) dt, plus a term for the pole at t = z
 * (Matta and Reichel, Math. Comp. 25 (1971) 339). The nodes are at whole or at half steps, whichever are
 * farther from z.
 */
static struct dual upper_faddeeva(double complex z)
{
    double place = fabs(creal(z)) / STEP, shift = fabs(place - rint(place)) < 0.25 ? 0.5 : 0;
    struct dual sum = {0, 0};
    for (int n = NODES; n >= 0; n--) {
        double t = (n + shift) * STEP;
        double complex left = reciprocal(z + t), right = reciprocal(z - t);
        sum = dual_add(sum, dual_times(exp(-t * t) * (t > 0 ? 1 : 0.5),
                                       (struct dual){2 * z * left * right, -left * left - right * right}));
    }
    sum = dual_times(I * STEP / PI, sum);
    if (cimag(z) >= PI / STEP || fabs(creal(z)) > 30)
        return sum;
    double complex turn = (shift > 0 ? 1 : -1) * cexp(-2 * PI * I * z / STEP),
                   residue = quotient(2 * cexp(-z * z), 1 + turn);
    return dual_add(
        sum, dual_times(residue, (struct dual){1, -2 * z + 2 * PI * I / STEP * quotient(turn, 1 + turn)}));
}

/* exp(−z²) */
static struct wide gaussian(double complex z)
{
    return wide_exp((struct dual){
        CMPLX((cimag(z) - creal(z)) * (cimag(z) + creal(z)), -2 * creal(z) * cimag(z)), -2 * z});
}

struct wide faddeeva(double complex z)
{
    if (cimag(z) >= 0)
        return wide_of(upper_faddeeva(z), 0);
    return wide_mix(2, gaussian(z), -1, wide_chain(wide_of(upper_faddeeva(-z), 0), -1));
}

struct wide complementary_error(double complex z)
{
    if (creal(z) < 0)
        return wide_mix(2, wide_number(1, 0), -1, wide_chain(complementary_error(-z), -1));
    return wide_mul(gaussian(z), wide_chain(faddeeva(I * z), I));
}

struct wide error_function(double complex z)
{
    if (magnitude(z) > 1)
        return creal(z) < 0 ? wide_times(-1, wide_chain(error_function(-z), -1))
                            : wide_mix(1, wide_number(1, 0), -1, complementary_error(z));
    double complex sum = 0; /* DLMF 7.6.1 */
    for (int n = 20; n >= 0; n--)
        sum = 1.0 / (2 * n + 1) - sum * z * z / (n + 1);
    return wide_number(2 / SQRT_PI * z * sum, 2 / SQRT_PI * cexp(-z * z));
}
