/* Confinement loss far below rounding, against Arb. */
#include "oracle.h"
#include "random_fiber.h"

/* A core, a thick trench, and a background as dense as the core or denser; sometimes with a trace of
 * absorption. */
static void leakage_trial(struct trial *t)
{
    double a = uniform(3, 7), contrast = log_uniform(0.03, 1), k = uniform(4, 8) / (a * sqrt(contrast));
    t->fiber = step_fiber(pick(3), k, a, CMPLX(2.1, pick(4) ? 0 : log_uniform(1e-30, 1e-12)), 2.1 - contrast);
    t->fiber.layer[1].radius = a * uniform(2, 7);
    t->fiber.layer[++t->fiber.layers] =
        (struct layer){INFINITY, 0, {CMPLX(2.1 + pick(2) * 0.2, pick(3) ? 0 : log_uniform(1e-9, 1)), 1}};
    t->fiber.cut = -1.5 * PI;
    struct shape region = rectangle(k * k * (2.1 - 0.8 * contrast) - 1e-6 * I, k * k * 2.0999 + 1e-6 * I);
    t->region = &region;
    const struct search *s = trial_solve(t, NULL, &region, t->number % 4 == 3);
    for (size_t i = 0; s && i < s->root_count; i++) {
        double exact = oracle_imaginary_part(s->function, &s->roots[i]);
        trial_expect(t, fabs(cimag(s->roots[i].z) - exact) <= 1e-6 * exact, "the leakage has six digits");
    }
    t->region = NULL;
}

TEST(trenches)
{
    run_trials("trenches", case_count(1000) / 50, leakage_trial);
}

RUN(cmocka_unit_test(trenches))
