/* From moments s_n = Σ weight_k x_k^n back to the points x_k. All use of LAPACK is here. */
#pragma once

#include "base/arith.h"

#define MAX_RANK 7 /* points from one contour; more would be too sensitive to the moments' errors */
#define MOMENTS (2 * MAX_RANK)

/*
 * Finds `count` points of weight 1 from s_1 … s_count. Newton's identities give the polynomial whose roots
 * they are.
 */
bool retrieve_by_polynomial(const double complex *s, int count, double complex *x);

/*
 * The Hankel pencil (Kravanja and Van Barel, Computing the Zeros of Analytic Functions), for points of any
 * weight. Needs all MOMENTS moments. Returns how many points stand out above `noise`; MAX_RANK means that
 * there may be more.
 */
int retrieve_by_pencil(const double complex *s, double noise, double complex *x, double complex *weight);
