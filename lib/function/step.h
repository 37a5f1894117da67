/*
 * The dispersion relation of a step-index fiber, shared by its three unknowns.
 *
 * With U = a²(k²ε_cμ_c − β²), W = a²(β² − k²ε_bμ_b), the reduced Bessel functions of special/bessel.h,
 * b_ε = ε_c j_{m+1} k_m + ε_b j_m k_{m−1}, b_μ likewise and c = m j_m k_m, we evaluate
 *
 *     F = U W b_μ b_ε − c [b_μ(ε_c W − ε_b U) + b_ε(μ_c W − μ_b U)] − c²(μ_c + μ_b)(ε_c + ε_b)
 *
 * or F = W² b_μ b_ε for m = 0. This is equation (2) of Chen and Sivan, Comput. Phys. Commun. 214 (2017) 105,
 * times U W j_m² k_m². It has the same roots, no poles, and no cancellation as U or W goes to zero.
 */
#ifndef STEP_H
#define STEP_H

#include "function/fiber.h"

#define STEP_BLOCK 32 /* a multiple of every register's width */

struct column {
    _Alignas(64) double re[STEP_BLOCK], im[STEP_BLOCK];
};

static inline void column_set(struct column *column, size_t i, double complex z)
{
    column->re[i] = creal(z);
    column->im[i] = cimag(z);
}

static inline double complex column_get(const struct column *column, size_t i)
{
    return CMPLX(column->re[i], column->im[i]);
}

/* How a block gives the cladding's side. */
enum cladding {
    FACING,     /* W and dW/dx; w is the root of W on the side of `facing`, on the principal sheet */
    EXPLICIT,   /* w, log_w, W and, in place of dW/dx, d(log W)/dx */
    UNCHANGING, /* W and `ratio`; the unknown is ε_c, given in the column dW */
};

/* Points on their way through the relation. The kernel reads whole registers, so inputs are padded. */
struct step_block {
    struct column U, dU, W, dW, w, log_w; /* in */
    struct column f, df, j0, j1;          /* out: F and dF/dx over k², and the j that were used */
    size_t count;
    enum cladding cladding;
    double complex facing, ratio;
};

typedef void step_kernel(const struct fiber *fiber, struct step_block *block);
step_kernel step_kernel_portable, step_kernel_avx2, step_kernel_avx512;

struct step_function {
    struct function function;
    /* Fills the inputs of the block's first n points. */
    void (*place)(const struct step_function *self, const struct chart *chart, size_t n,
                  const double complex *x, struct step_block *block);
    step_kernel *kernel;
    double complex constant[3]; /* the relation's own */
    struct fiber fiber;
};

/* The common part of the three functions, with the best kernel for this processor. NULL if memory runs out.
 */
struct step_function *step_new(const struct fiber *fiber);

/* U at the pole with this index, and its order: U = 0 unless m = 0, then the zeros of J_m. */
double step_pole(const struct fiber *fiber, int index, int *order);

#endif
