/* The exponential, the logarithm, sine and cosine for a register of points, each good to about an ulp. */
#pragma once

#include "special/lanes.h"

#define ROUNDER 0x1.8p52 /* adding this rounds to a whole number, which is left in the low bits */

/* Σ x^j / (first + step·j)! for j below `terms`, by Horner's rule. The compiler works out the factorials. */
VECTOR vreal taylor_sum(vreal x, int first, int step, int terms)
{
    /* clang-format off */
    static const double factorial[] = {
        1, 1, 2, 6, 24, 120, 720, 5040, 40320, 362880, 3628800, 39916800, 479001600, 6227020800, 87178291200,
        1307674368000, 20922789888000, 355687428096000, 6402373705728000};
    /* clang-format on */
    vreal sum = v_all(0);
#pragma GCC unroll 16
    for (int j = terms - 1; j >= 0; j--)
        sum = sum * x + 1 / factorial[first + step * j];
    return sum;
}

/* exp(x) = 2^n exp(x − n log 2), with log 2 in two parts (Cody and Waite). Subnormal results become zero. */
VECTOR vreal v_exp(vreal x)
{
    vreal shifted = x * (1 / LOG_2) + ROUNDER, n = shifted - ROUNDER;
    vreal r = (x - n * 0x1.62e42feep-1) - n * 0x1.a39ef35793c76p-33;
    vreal power = (vreal)((((vmask)shifted + 1023) & 2047) << 52);
    return v_pick(x < -708, v_all(0),
                  v_pick(x > 709, v_all(INFINITY), power * (1 + r * taylor_sum(r, 1, 1, 13))));
}

/*
 * exp(i·angle). Multiples of π/2 are subtracted in three parts, which is exact for angles up to a million.
 * Beyond that, the C library takes over.
 */
VECTOR vcomplex c_turn(vreal angle)
{
    vreal shifted = angle * (2 / PI) + ROUNDER, n = shifted - ROUNDER;
    vreal r = ((angle - n * 0x1.921fb544p0) - n * 0x1.0b4611a6p-34) - n * 0x1.3198a2e037073p-69, r2 = -r * r;
    vreal sine = r + r * r2 * taylor_sum(r2, 3, 2, 8), cosine = 1 + r2 * taylor_sum(r2, 2, 2, 8);
    vmask odd = ((vmask)shifted & 1) != 0, opposite = ((vmask)shifted & 2) != 0;
    vcomplex turn = c_pick(odd, (vcomplex){-sine, cosine}, (vcomplex){cosine, sine});
    turn = c_pick(opposite, c_times(-1, turn), turn);
    for (int i = 0; i < LANES && v_any(v_abs(angle) > 1e6); i++)
        c_set(&turn, i, CMPLX(cos(angle[i]), sin(angle[i])));
    return turn;
}

VECTOR vcomplex c_exp(vcomplex a)
{
    return c_scale(v_exp(a.re), c_turn(a.im));
}

/* For a positive, normal a = 2^n·f with f near 1: log f = 2 atanh((f − 1)/(f + 1)). */
VECTOR vreal v_log(vreal a)
{
    vreal n = v_exponent(a * sqrt(2)), f = a * v_inverse_power_of_two(a * sqrt(2)), s = (f - 1) / (f + 1),
          sum = v_all(0);
#pragma GCC unroll 16
    for (int j = 21; j > 1; j -= 2)
        sum = (sum + 2.0 / j) * (s * s);
    return n * LOG_2 + (2 * s + s * sum);
}

/* The principal logarithm, in the chosen lanes only. */
VECTOR vcomplex c_log_where(vmask chosen, vcomplex a)
{
    vcomplex logarithm = {0.5 * v_log(c_norm2(a)), v_all(0)};
    for (int i = 0; i < LANES; i++)
        if (chosen[i] && i && chosen[i - 1] && a.re[i] == a.re[i - 1] && a.im[i] == a.im[i - 1])
            logarithm.im[i] = logarithm.im[i - 1];
        else if (chosen[i])
            logarithm.im[i] = atan2(a.im[i], a.re[i]);
    return logarithm;
}
