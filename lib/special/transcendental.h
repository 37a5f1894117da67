/* Special functions of one complex argument, each with its derivative, on their principal branches. */
#pragma once

#include "special/wide.h"

/* In gamma.c. */
struct wide log_gamma(double complex z);
struct wide gamma_function(double complex z);
struct wide reciprocal_gamma(double complex z);
struct wide riemann_zeta(double complex z);

/* In error_function.c. */
struct wide faddeeva(double complex z);
struct wide error_function(double complex z);
struct wide complementary_error(double complex z);

/* In airy.c. */
struct wide airy_ai(double complex z);
struct wide airy_bi(double complex z);
struct wide airy_ai_prime(double complex z);
struct wide airy_bi_prime(double complex z);

/* In lambert.c. A `side` of 1 continues W across its cut from above, and −1 from below; 0 is principal. */
struct wide lambert_w(double complex z, int side);
