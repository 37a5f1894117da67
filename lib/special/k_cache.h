/* Tables of K_m for many arguments that lie on a few rays from the origin, as a field's are in one medium. */
#pragma once

#include "base/scaled.h"

#define K_CACHE_PIECES 64
#define K_CACHE_TERMS 12 /* on a piece, which leave 1e-15 */

/* Start from {0}. */
struct k_cache {
    struct k_piece {
        bool filled;
        double complex middle;                 /* of its range of log x */
        double complex term[K_CACHE_TERMS][2]; /* Chebyshev series in log x, of e^x K_0 and x e^x K_1 */
    } piece[K_CACHE_PIECES];
};

/* Fills k[0..n] as bessel_table does. `spare` is room for as many numbers again. */
void k_cache_table(struct k_cache *cache, int n, double complex x, double complex log_x, struct scaled *spare,
                   struct scaled *k);
