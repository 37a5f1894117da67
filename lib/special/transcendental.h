/* Special functions of one complex argument, each with its derivative. Those with a cut are principal. */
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

/* In lambert.c. With a `side` of 1 or −1 it is continued across its cut, from above or from below. */
struct wide lambert_w(double complex z, int side);
