/* Feeds points to the kernel of step.h, and restores the factor that the kernel divides out. */
#include "function/step.h"
#include "special/bessel.h"

#include <stdlib.h>

#define WIDEST 8 /* points in the widest register */

/* Repeats the last point to the end of its register, so that spare lanes ask for no extra work. */
static void pad(struct step_block *block)
{
    struct column *inputs[] = {&block->U, &block->dU, &block->W, &block->dW, &block->w, &block->log_w};
    size_t used = block->cladding == EXPLICIT ? 6 : 4, end = (block->count + WIDEST - 1) / WIDEST * WIDEST;
    for (size_t c = 0; c < used; c++)
        for (size_t i = block->count; i < end; i++)
            column_set(inputs[c], i, column_get(inputs[c], block->count - 1));
}

static struct k_pair cladding_pair(int m, const struct step_block *block, size_t i)
{
    if (block->cladding == UNCHANGING)
        return (struct k_pair){0, block->ratio};
    if (block->cladding == EXPLICIT)
        return bessel_k_pair(m ? m : 1, column_get(&block->w, i), column_get(&block->log_w, i));
    double complex w = sqrt_facing(column_get(&block->W, i), block->facing);
    return bessel_k_pair(m ? m : 1, w, clog(w));
}

static double complex log_factor(int m, const struct step_block *block, size_t i, unsigned want)
{
    double complex j0 = column_get(&block->j0, i), j1 = column_get(&block->j1, i);
    double complex U = column_get(&block->U, i), W = column_get(&block->W, i);
    struct k_pair k = cladding_pair(m, block, i);
    if (want & WANT_POLES)
        return -clog(j0 * j0 * W * (m ? U : W * k.ratio * k.ratio));
    struct j_chain c = bessel_j_chain(m, U);
    return 2 * (k.log + c.scale + clog(norm2(j0) > norm2(j1) ? c.j[0] / j0 : c.j[1] / j1));
}

static void evaluate(const struct function *function, const struct chart *chart, size_t n,
                     const double complex *x, unsigned want, struct sample *out)
{
    const struct step_function *self = (const struct step_function *)function;
    struct step_block block;
    block.ratio = block.facing = 0;
    for (size_t done = 0; done < n; done += block.count) {
        block.count = n - done < STEP_BLOCK ? n - done : STEP_BLOCK;
        self->place(self, chart, block.count, x + done, &block);
        pad(&block);
        self->kernel(&self->fiber, &block);
        for (size_t i = 0; i < block.count; i++)
            out[done + i] =
                (struct sample){column_get(&block.f, i), column_get(&block.df, i),
                                want & WANT_VALUE ? log_factor(abs(self->fiber.m), &block, i, want) : 0};
    }
}

static step_kernel *best_kernel(void)
{
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq"))
        return step_kernel_avx512;
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        return step_kernel_avx2;
#endif
    return step_kernel_portable;
}

struct step_function *step_new(const struct fiber *fiber)
{
    struct step_function *self = malloc(sizeof *self);
    if (!self)
        return NULL;
    self->function = (struct function){
        .evaluate = evaluate, .has_slope = true, .pole_free = true, .far = NAN, .fiber = &self->fiber};
    self->kernel = best_kernel();
    fiber_copy(&self->fiber, fiber);
    return self;
}

double step_pole(const struct fiber *fiber, int index, int *order)
{
    int n = index + (fiber->m == 0);
    double u = n ? bessel_j_zero(abs(fiber->m), n) : 0;
    *order = n ? 2 : 1;
    return u * u;
}
