/* The engines against one another, and every unknown against the others. */
#include "random_fiber.h"

/* How much F′/F scatters as x moves by a few roundings. Where the outer field grows, that may be 1e-7 of it.
 */
static double scatter_at(const struct query *query, double complex x)
{
    double complex moved[6];
    struct sample s[COUNT(moved)];
    double scatter = 0;
    for (size_t i = 0; i < COUNT(moved); i++)
        moved[i] = x * (1 + 4 * DBL_EPSILON * (double)i);
    engine_portable.evaluate(query, COUNT(moved), moved, s);
    for (size_t i = 1; i < COUNT(moved); i++)
        scatter = larger(cabs(s[i].df / s[i].f - s->df / s->f), scatter);
    return scatter;
}

static void compare_with_portable(const struct engine *engine)
{
    const struct engine *engines[] = {&engine_portable, engine};
    for (int i = 0; i < 800; i++) {
        seed(i);
        struct stack fiber = i % 4 > 1 ? random_layered_fiber()
                                       : step_fiber(pick(30), log_uniform(0.1, 50), 1,
                                                    CMPLX(uniform(-20, 20), uniform(0, 3)), 1);
        struct function *f = stack_function(&fiber);
        struct chart chart = i % 2 ? logarithmic_chart(f) : flat_chart(f, 0, PI / 2);
        double complex x[45];
        struct sample s[COUNT(engines)][COUNT(x)];
        for (size_t p = 0; p < COUNT(x); p++) {
            x[p] = CMPLX(uniform(-3, fiber.layers > 1 ? 5 : 9), uniform(-1.5, 4.5));
            x[p] = chart.logarithmic ? x[p] : cexp(x[p]);
        }
        const struct query query = {&fiber, &chart, NULL, WANT_SLOPE};
        for (size_t k = 0; k < COUNT(engines); k++)
            engines[k]->evaluate(&query, COUNT(x), x, s[k]);
        for (size_t p = 0; p < COUNT(x); p++)
            assert_near(s[1][p].df / s[1][p].f, s[0][p].df / s[0][p].f,
                        (fiber.layers > 1 ? 1e-7 : 1e-9) * (1 + cabs(s[0][p].df / s[0][p].f)) +
                            4 * scatter_at(&query, x[p]));
        function_free(f);
    }
}

TEST(the_avx2_engine_agrees_with_the_portable_one)
{
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
        compare_with_portable(&engine_avx2);
        return;
    }
#endif
    skip();
}

TEST(the_avx512_engine_agrees_with_the_portable_one)
{
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx512dq")) {
        compare_with_portable(&engine_avx512);
        return;
    }
#endif
    skip();
}

TEST(derivatives_in_every_unknown)
{
    for (int i = 0; i < 800; i++) {
        seed(i);
        struct stack fiber =
            step_fiber(pick(5), uniform(0.5, 3), uniform(0.5, 2), CMPLX(uniform(-9, 12), 1), CMPLX(2, 0.1));
        fiber.layer[0].medium.mu = CMPLX(1.3, 0.2);
        fiber.beta = uniform(0, 3);
        fiber.unknown = i % 4;
        if (i % 8 > 3) {
            fiber.layer[2] = fiber.layer[1];
            fiber.layer[fiber.layers++] = (struct layer){2.5, 0, {5, 0.7}};
            fiber.target = pick(2);
        }
        struct function *f = stack_function(&fiber);
        struct chart chart = {.turn = 1, .theta = PI / 2};
        double complex z = CMPLX(uniform(0.5, 9), uniform(0.5, 3));
        struct sample s[3];
        f->type->evaluate(f, &chart, 3, (double complex[]){z, z + 1e-6, z - 1e-6}, WANT_SLOPE | WANT_VALUE,
                          s);
        double complex difference =
            (s[1].f * cexp(s[1].scale - s[0].scale) - s[2].f * cexp(s[2].scale - s[0].scale)) / 2e-6;
        assert_near(s[0].df, difference, 1e-6 * (magnitude(s[0].df) + magnitude(s[0].f)));
        function_free(f);
    }
}

TEST(a_root_in_beta_is_a_root_in_every_other_unknown)
{
    int checked = 0;
    for (int i = 0; i < 240; i++) {
        seed(i);
        struct stack fiber = i % 3 ? random_layered_fiber() : step_fiber(pick(3), uniform(1, 3), 1, 9 + I, 1);
        struct function *f = stack_function(&fiber);
        struct search modes = solve(f, NULL, false);
        bool usable = modes.root_count &&
                      magnitude(modes.roots[0].offset) > 1e-3 * magnitude(modes.roots[0].z) &&
                      creal(f->domain.cut.branch) > 0 && creal(modes.roots[0].z) < 30;
        for (enum unknown unknown = PERMITTIVITY; usable && unknown <= PERMEABILITY; unknown++, checked++) {
            fiber.unknown = unknown;
            fiber.beta = csqrt(modes.roots[0].z);
            fiber.target = pick(fiber.layers);
            const struct layer *layer = &fiber.layer[fiber.target];
            double complex given = unknown == WAVENUMBER     ? fiber.k
                                   : unknown == PERMITTIVITY ? layer->medium.eps
                                                             : layer->medium.mu;
            struct function *g = stack_function(&fiber);
            struct root root = root_at(g, given);
            struct chart chart = flat_chart(g, 0, cimag(root.log_offset));
            struct sample s[1];
            g->type->evaluate(g, &chart, 1, &given, WANT_VALUE | WANT_SLOPE, s);
            struct path along_beta = {.beta2 = modes.roots[0].z};
            double sensitivity = magnitude(root_rate(&fiber, &chart, given, &along_beta, NULL));
            assert_near(s[0].f / s[0].df, 0, 1e-11 * (magnitude(given) + sensitivity));
            function_free(g);
        }
        search_free(&modes);
        function_free(f);
    }
    assert_true(checked > 150);
}

RUN(cmocka_unit_test(the_avx2_engine_agrees_with_the_portable_one),
    cmocka_unit_test(the_avx512_engine_agrees_with_the_portable_one),
    cmocka_unit_test(derivatives_in_every_unknown),
    cmocka_unit_test(a_root_in_beta_is_a_root_in_every_other_unknown))
