/* Complex arithmetic that is quick in the usual range and still right outside it. */
#pragma once

#include <complex.h>
#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stddef.h>

#ifndef CMPLX /* glibc hides it from clang */
#define CMPLX(re, im) __builtin_complex((double)(re), (double)(im))
#endif

#define PI 3.14159265358979323846
#define EULER_GAMMA 0.57721566490153286061
#define LOG_2 0.69314718055994530942
#define COUNT(array) (sizeof(array) / sizeof *(array))
#define COMPARE(a, b) (((a) > (b)) - ((a) < (b))) /* −1, 0 or 1, for qsort */

static inline int compare_doubles(const void *a, const void *b)
{
    return COMPARE(*(const double *)a, *(const double *)b);
}

/* Unlike fmax and fmin these are single instructions. If either argument is NaN, they return b. */
static inline double larger(double a, double b)
{
    return a > b ? a : b;
}

static inline double smaller(double a, double b)
{
    return a < b ? a : b;
}

/* The power of two at or below a positive, normal x. */
static inline double power_of_two_near(double x)
{
    union {
        double number;
        unsigned long long bits;
    } both = {x};
    both.bits &= 2047ULL << 52;
    return both.number;
}

/* |z|² */
static inline double norm2(double complex z)
{
    return creal(z) * creal(z) + cimag(z) * cimag(z);
}

/*
 * Whether a squared magnitude is far from overflow and underflow. If so, the four functions below use the
 * textbook formulas; if not, they fall back on C's slower ones, which guard against both.
 */
static inline bool moderate(double squared)
{
    return squared > 1e-200 && squared < 1e200;
}

static inline double magnitude(double complex z)
{
    double squared = norm2(z);
    return moderate(squared) ? sqrt(squared) : z == 0 ? 0 : cabs(z);
}

static inline double complex reciprocal(double complex z)
{
    double squared = norm2(z);
    return moderate(squared) ? conj(z) * (1 / squared) : 1 / z;
}

static inline double complex quotient(double complex a, double complex b)
{
    double squared = norm2(b);
    return moderate(squared) ? a * (conj(b) * (1 / squared)) : a / b;
}

/* The principal square root. On the negative axis, the sign of a zero imaginary part picks the side. */
static inline double complex square_root(double complex z)
{
    double squared = norm2(z);
    if (!moderate(squared))
        return csqrt(z);
    double big = sqrt((sqrt(squared) + fabs(creal(z))) / 2), small = cimag(z) / (2 * big);
    return creal(z) >= 0 ? CMPLX(big, small) : CMPLX(fabs(small), copysign(big, cimag(z)));
}

static inline bool is_finite(double complex z)
{
    return isfinite(creal(z)) && isfinite(cimag(z));
}

/* exp(i angle), exact at whole quarter turns. */
static inline double complex direction(double angle)
{
    double c = cos(angle), s = sin(angle), rounding = 2 * DBL_EPSILON * fabs(angle);
    return CMPLX(fabs(c) < rounding ? 0 : c, fabs(s) < rounding ? 0 : s);
}

/* The square root of z that lies within a quarter turn of the direction `facing`. */
static inline double complex sqrt_facing(double complex z, double complex facing)
{
    double complex root = csqrt(z);
    return creal(root * conj(facing)) < 0 ? -root : root;
}

/* The angle, changed by whole turns to lie within half a turn of `centre`. */
static inline double angle_near(double angle, double centre)
{
    return angle - 2 * PI * rint((angle - centre) / (2 * PI));
}

/* The logarithm whose imaginary part is within half a turn of `centre`. */
static inline double complex log_near(double complex z, double centre)
{
    return CMPLX(log(magnitude(z)), angle_near(carg(z), centre));
}

/* zⁿ, by repeated squaring. */
static inline double complex power(double complex z, int n)
{
    double complex result = 1;
    for (unsigned left = n < 0 ? 0U - (unsigned)n : (unsigned)n; left; left >>= 1) {
        if (left & 1)
            result *= z;
        if (left > 1)
            z *= z;
    }
    return n < 0 ? reciprocal(result) : result;
}

/* A product of many factors, exp(logarithm) * factor, that cannot overflow. Start at {0, 1}. */
struct product {
    double complex logarithm, factor;
};

static inline void product_times(struct product *p, double complex z)
{
    p->factor *= z;
    double squared = norm2(p->factor);
    if (!(squared > 1e-60 && squared < 1e60))
        *p = (struct product){p->logarithm + clog(p->factor), 1};
}

static inline double complex product_log(const struct product *p)
{
    return p->logarithm + clog(p->factor);
}
