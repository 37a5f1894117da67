/* The modified Bessel functions I_m(x) and K_m(x) for all whole orders from 0 to n at once. */
#pragma once

#include "base/scaled.h"

/*
 * Fills i[0..n] and k[0..n], for n ≥ 1 and x ≠ 0. Either array may be NULL if Re x ≥ 0 on the principal
 * sheet; otherwise only `k` may. log_x picks the sheet of K. If x is so small that only the leading powers
 * matter, log_x may be that of a smaller number still: the logarithm in K_0 is then that number's.
 */
void bessel_table(int n, double complex x, double complex log_x, struct scaled *i, struct scaled *k);

/* Fills k[0..n] upwards from `first`, which is K_0, and `ratio`, which is K_1/K_0. */
void bessel_table_from(int n, double complex x, struct scaled first, double complex ratio, struct scaled *k);
