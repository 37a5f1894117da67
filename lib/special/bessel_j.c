/* The reduced Bessel functions j_m: by Miller's backward recurrence, or Hankel's expansion far out. */
#include "special/bessel.h"

/*
 * Hankel's series Σ a_k(m) x^k (DLMF 10.17.1), split into its even and its odd terms. With a `sign` of −1,
 * the terms of each part alternate.
 */
static void hankel_series(double m, double complex x, double sign, double complex *even, double complex *odd)
{
    double complex term = 1, sum[2] = {1, 0};
    for (int k = 1; k < 80 && norm2(term) > 1e-36; k++) {
        term *= x * ((k % 2 ? 1 : sign) * (4.0 * m * m - (2.0 * k - 1) * (2.0 * k - 1)) / (8.0 * k));
        sum[k % 2] += term;
    }
    *even = sum[0];
    *odd = sum[1];
}

/* Far from the real u axis only the growing exponential matters: I_m(y), with y = sqrt(−U) (DLMF 10.40.1). */
static struct j_chain far_growing(double m, double complex y)
{
    struct j_chain c = {.scale = y - (m + 0.5) * clog(y) - 0.5 * log(2 * PI)};
    double complex even, odd, x = reciprocal(y);
    for (int n = 0; n < 2; n++) {
        hankel_series(m + n, x, 1, &even, &odd);
        c.j[n] = (even - odd) * (n ? x : 1);
    }
    return c;
}

/* DLMF 10.17.3, with the phase (2m + 1)π/4 taken off by exact quarter turns. */
static struct j_chain far_oscillating(double m, double complex u)
{
    struct j_chain c = {.scale = -(m + 0.5) * clog(u) - 0.5 * log(PI)};
    double complex even, odd, x = reciprocal(u), turn = direction(creal(u));
    double sinh_y = sinh(cimag(u)), cosh_y = sqrt(1 + sinh_y * sinh_y);
    if (is_half_order(m)) /* subtracts π/2 times the fractional part of m */
        turn *= direction(-PI / 2 * (m - (int)m));
    double complex cos_u = CMPLX(creal(turn) * cosh_y, -cimag(turn) * sinh_y),
                   sin_u = CMPLX(cimag(turn) * cosh_y, creal(turn) * sinh_y);
    double complex cosine[4] = {cos_u + sin_u, sin_u - cos_u, -cos_u - sin_u, cos_u - sin_u};
    for (int n = 0; n < 2; n++) {
        hankel_series(m + n, x, -1, &even, &odd);
        c.j[n] = (even * cosine[((int)m + n) % 4] - odd * cosine[((int)m + n + 1) % 4]) * (n ? x : 1);
    }
    return c;
}

static struct j_chain far_chain(double m, double complex U, double complex y)
{
    /* At Re y = 20 the smaller exponential is exp(−40) of the larger. */
    struct j_chain c = creal(y) > 20 ? far_growing(m, y) : far_oscillating(m, csqrt(U));
    c.j[2] = quotient(2.0 * (m + 1) * c.j[1] - c.j[0], U);
    return c;
}

/*
 * Miller's recurrence j_{n−1} = 2n j_n − U j_{n+1}, from the order `start` down to m. It is stable because
 * j_n is the solution that grows downwards.
 */
static struct j_chain recur(double m, double complex U, double start)
{
    if (!(start - m < J_MOST_STEPS))
        return (struct j_chain){{NAN, NAN, NAN}, 0};
    double complex j0 = 1, j1 = 0, j2 = 0;
    for (int n = (int)(start - m); n > 0; n--) {
        j2 = j1;
        j1 = j0;
        j0 = 2 * (m + n) * j1 - U * j2;
        if (n % 8 == 1) {
            double shrink = 1 / (fabs(creal(j0)) + fabs(cimag(j0)) + fabs(creal(j1)) + fabs(cimag(j1)));
            j0 *= shrink;
            j1 *= shrink;
            j2 *= shrink;
        }
    }
    return (struct j_chain){{j0, j1, j2}, 0};
}

struct j_chain bessel_j_ratios(double m, double complex U)
{
    double complex y = csqrt(-U);
    double size = magnitude(y);
    return j_is_far(m, size) ? far_chain(m, U, y) : recur(m, U, j_start(m, size, creal(y)));
}

struct j_chain bessel_j_chain(double m, double complex U)
{
    struct j_chain c = bessel_j_ratios(m, U);
    double complex y = U == 0 ? DBL_MIN : csqrt(-U);
    if (!j_is_far(m, magnitude(y))) {
        /* The Wronskian of I and K (DLMF 10.28.2) reads k_{m+1} j_m − U k_m j_{m+1} = 1. */
        struct k_pair k = bessel_k_right(m + 1, y, clog(y));
        c.scale = -k.log - clog(c.j[0] - U * k.ratio * c.j[1]);
    }
    return c;
}
