/*
 * Complex and dual arithmetic on as many points as one vector register holds; each point has a lane. The
 * prefix of a function gives its type: v_ for real numbers, c_ for complex ones, and d_ for duals, which are
 * complex values with derivatives. A vmask is the result of a comparison: all ones in each lane where it
 * holds.
 */
#pragma once

#include "special/dual.h"

#include <string.h>

#ifndef LANES
#if defined(__AVX512F__)
#define LANES 8
#elif defined(__AVX2__)
#define LANES 4
#else
#define LANES 2
#endif
#endif

typedef double vreal __attribute__((vector_size(8 * LANES)));
typedef long long vmask __attribute__((vector_size(8 * LANES)));

typedef struct {
    vreal re, im;
} vcomplex;

typedef struct {
    vcomplex v, d;
} vdual;

/* A file that is compiled for several instruction sets gives its external names the suffix of each. */
#ifndef ISA
#define ISA portable
#endif
#define PASTE(name, suffix) name##_##suffix
#define SUFFIXED(name, suffix) PASTE(name, suffix)
#define QUOTE(name) #name
#define QUOTED(name) QUOTE(name)
#define WITH_ISA(name) SUFFIXED(name, ISA)
#define PER_ISA(name) __asm__(QUOTED(WITH_ISA(name)))

#define VECTOR static inline __attribute__((always_inline))

/* x in every lane. */
VECTOR vreal v_all(double x)
{
    return x - (vreal){0};
}

/* Loads n numbers, and repeats the last of them in any lanes that are left. */
VECTOR vreal v_load(const double *x, size_t n)
{
    vreal a;
#pragma GCC unroll 8
    for (size_t i = 0; i < LANES; i++)
        a[i] = x[i < n ? i : n - 1];
    return a;
}

VECTOR vmask v_first_lanes(size_t n)
{
    vreal lane;
#pragma GCC unroll 8
    for (int i = 0; i < LANES; i++)
        lane[i] = i;
    return lane < (double)n;
}

/* first ? a : b, lane by lane. */
VECTOR vreal v_pick(vmask first, vreal a, vreal b)
{
    return (vreal)((first & (vmask)a) | (~first & (vmask)b));
}

VECTOR vreal v_abs(vreal a)
{
    return (vreal)((vmask)a & ~(vmask)v_all(-0.0));
}

VECTOR vreal v_sqrt(vreal a)
{
    vreal root = a;
    for (int i = 0; i < LANES; i++)
        root[i] = sqrt(a[i]);
    return root;
}

/* The largest of the lanes, or 0 if none is positive. They are taken in pairs, which shortens the wait. */
VECTOR double v_largest(vreal a)
{
    a = v_pick(a > 0, a, v_all(0));
    double lane[LANES];
    memcpy(lane, &a, sizeof lane);
#pragma GCC unroll 4
    for (int half = LANES / 2; half > 0; half /= 2)
#pragma GCC unroll 4
        for (int i = 0; i < half; i++)
            lane[i] = larger(lane[i], lane[i + half]);
    return lane[0];
}

VECTOR double v_smallest(vreal a)
{
    double smallest = INFINITY;
    for (int i = 0; i < LANES; i++)
        smallest = smaller(a[i], smallest);
    return smallest;
}

VECTOR double v_sum(vreal a)
{
    double lane[LANES];
    memcpy(lane, &a, sizeof lane);
#pragma GCC unroll 4
    for (int half = LANES / 2; half > 0; half /= 2)
#pragma GCC unroll 4
        for (int i = 0; i < half; i++)
            lane[i] += lane[i + half];
    return lane[0];
}

VECTOR bool v_any(vmask a)
{
    long long any = 0;
    for (int i = 0; i < LANES; i++)
        any |= a[i];
    return any;
}

/* For a positive a = 2^n·(1 + fraction), the first of these gives 2^−n and the second n. */
VECTOR vreal v_inverse_power_of_two(vreal a)
{
    return (vreal)((2046LL << 52) - ((vmask)a & 2047LL << 52));
}

VECTOR vreal v_exponent(vreal a)
{
    return (vreal)((vmask)v_all(0x1p52) | ((vmask)a >> 52 & 2047)) - (0x1p52 + 1023);
}

VECTOR vcomplex c_all(double complex z)
{
    return (vcomplex){v_all(creal(z)), v_all(cimag(z))};
}

VECTOR double complex c_get(vcomplex a, int lane)
{
    return CMPLX(a.re[lane], a.im[lane]);
}

VECTOR void c_set(vcomplex *a, int lane, double complex z)
{
    a->re[lane] = creal(z);
    a->im[lane] = cimag(z);
}

/* As v_load. */
VECTOR vcomplex c_load(const double complex *z, size_t n)
{
    vcomplex a = c_all(0);
#pragma GCC unroll 8
    for (size_t i = 0; i < LANES; i++)
        c_set(&a, (int)i, z[i < n ? i : n - 1]);
    return a;
}

VECTOR vcomplex c_pick(vmask first, vcomplex a, vcomplex b)
{
    return (vcomplex){v_pick(first, a.re, b.re), v_pick(first, a.im, b.im)};
}

VECTOR vcomplex c_add(vcomplex a, vcomplex b)
{
    return (vcomplex){a.re + b.re, a.im + b.im};
}

VECTOR vcomplex c_sub(vcomplex a, vcomplex b)
{
    return (vcomplex){a.re - b.re, a.im - b.im};
}

VECTOR vcomplex c_mul(vcomplex a, vcomplex b)
{
    return (vcomplex){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

/* a·b − c, in the order that makes a recurrence in b wait for only two fused operations. */
VECTOR vcomplex c_mul_sub(vcomplex a, vcomplex b, vcomplex c)
{
    return (vcomplex){a.re * b.re - (a.im * b.im + c.re), a.re * b.im + (a.im * b.re - c.im)};
}

VECTOR vcomplex c_scale(vreal x, vcomplex a)
{
    return (vcomplex){x * a.re, x * a.im};
}

VECTOR vcomplex c_times(double x, vcomplex a)
{
    return c_scale(v_all(x), a);
}

VECTOR vreal c_norm2(vcomplex a)
{
    return a.re * a.re + a.im * a.im;
}

VECTOR vcomplex c_reciprocal(vcomplex a)
{
    return c_scale(1 / c_norm2(a), (vcomplex){a.re, -a.im});
}

VECTOR vcomplex c_conj(vcomplex a)
{
    return (vcomplex){a.re, -a.im};
}

VECTOR vcomplex c_real_where(vmask real, vcomplex a)
{
    return (vcomplex){a.re, v_pick(real, v_all(0), a.im)};
}

/* The square root that lies within a quarter turn of the direction `facing`. */
VECTOR vcomplex c_sqrt(vcomplex a, double complex facing)
{
    vreal big = v_sqrt((v_sqrt(c_norm2(a)) + v_abs(a.re)) / 2), small = a.im / (2 * big);
    vcomplex root = c_pick(a.re >= 0, (vcomplex){big, small}, (vcomplex){small, big});
    return c_pick(root.re * creal(facing) + root.im * cimag(facing) >= 0, root, c_times(-1, root));
}

/* A constant. */
VECTOR vdual d_all(double complex z)
{
    return (vdual){c_all(z), c_all(0)};
}

VECTOR struct dual d_get(vdual a, int lane)
{
    return (struct dual){c_get(a.v, lane), c_get(a.d, lane)};
}

VECTOR vdual d_pick(vmask first, vdual a, vdual b)
{
    return (vdual){c_pick(first, a.v, b.v), c_pick(first, a.d, b.d)};
}

VECTOR vdual d_stretch(vreal x, vdual a)
{
    return (vdual){c_scale(x, a.v), c_scale(x, a.d)};
}

VECTOR vdual d_scale(double x, vdual a)
{
    return d_stretch(v_all(x), a);
}

VECTOR vdual d_reciprocal(vdual a)
{
    vcomplex inverse = c_reciprocal(a.v);
    return (vdual){inverse, c_mul(c_mul(a.d, inverse), c_times(-1, inverse))};
}

/*
 * The square root of a dual, given the square root of its value. Where the value is zero `root` may be NaN,
 * and the result is zero.
 */
VECTOR vdual d_from_root(vdual square, vcomplex root)
{
    vmask zero = c_norm2(square.v) == 0;
    return d_pick(zero, d_all(0), (vdual){root, c_mul(square.d, c_reciprocal(c_times(2, root)))});
}

VECTOR vdual d_add(vdual a, vdual b)
{
    return (vdual){c_add(a.v, b.v), c_add(a.d, b.d)};
}

VECTOR vdual d_sub(vdual a, vdual b)
{
    return (vdual){c_sub(a.v, b.v), c_sub(a.d, b.d)};
}

VECTOR vdual d_mul(vdual a, vdual b)
{
    return (vdual){c_mul(a.v, b.v), c_add(c_mul(a.d, b.v), c_mul(a.v, b.d))};
}

/* d_mul, but a third quicker if `constant` says that the factor's derivative is zero. */
VECTOR vdual d_by(bool constant, vdual factor, vdual a)
{
    return constant ? (vdual){c_mul(factor.v, a.v), c_mul(factor.v, a.d)} : d_mul(factor, a);
}

VECTOR vdual d_times(double complex z, vdual a)
{
    return (vdual){c_mul(c_all(z), a.v), c_mul(c_all(z), a.d)};
}
