/* Every geometry with every unknown: against Arb, and against identities that the solver does not know. */
#include "random_structure.h"

static void one_structure(struct trial *t)
{
    int geometry = (int)(t->number % 3);
    t->fiber = random_structure(geometry, random_unknown(geometry));
    check_structure(t);
}

TEST(any_geometry_and_unknown)
{
    run_trials("structures", case_count(600), one_structure);
}

/* Brewster's angle, at β² = k² / (1/ε + 1/ε_film). A secant there spans the substrate's cut. */
TEST(a_root_on_the_second_cut_without_the_derivative)
{
    const double k = 1.0513484482731728, eps = 2.6852204723129347, film = 5.5674334202475411,
                 d = 0.201468357209451;
    struct stack s = {&geometries[SLAB],
                      BETA_SQUARED,
                      .k = k,
                      .polarisation = ONLY_TM,
                      .layers = 2,
                      .target = -1,
                      .cut = -1.5 * PI,
                      .inner_cut = -PI,
                      .layer = {{0, 0, {eps, 1}}, {d, d, {film, 1}}, {INFINITY, 0, {eps, 1}}}};
    struct shape region = rectangle(CMPLX(-3437.9378744128171, -46.338614047194895),
                                    CMPLX(27.946791115413134, 3.8278382630042422));
    struct function *f = function_of(s, false);
    struct search found = solve(f, &region, true);
    assert_true(has_root(&found, k * k / (1 / eps + 1 / film), 1e-13));
    search_free(&found);
    function_free(f);
}

/* A lossless sphere's relation is real on the imaginary axis, and this one has a root at k = −0.09696i. */
TEST(a_root_on_the_imaginary_axis_is_no_resonance)
{
    struct stack s = {&geometries[SPHERE],
                      WAVENUMBER,
                      .m = 2,
                      .polarisation = ONLY_TM,
                      .layers = 4,
                      .target = -1,
                      .layer = {{0.61592754680411954, 0, {11.738232700466959, 1}},
                                {0.82058513963115853, 0, {-8.4722280813025321, 1}},
                                {0.92501164991868745, 0, {-42.283148207756383, 1}},
                                {1.060414314795916, 0, {5.0587879929769182, 1}},
                                {INFINITY, 0, {3.4809477187064184, 1}}}};
    struct function *f = function_of(s, false);
    for (int i = 0; i < 40; i++) {
        int step = i / 2;
        struct shape region = rectangle(-0.17041736900829646 * I, 4.6809110151826969 + 0.001 * step);
        struct search found = solve(f, &region, i % 2);
        assert_int_equal(found.gap_count, 0);
        for (size_t j = 0; j < found.root_count; j++)
            assert_true(creal(found.roots[j].z) > 3);
        search_free(&found);
    }
    function_free(f);
}

RUN(cmocka_unit_test(a_root_on_the_imaginary_axis_is_no_resonance),
    cmocka_unit_test(any_geometry_and_unknown),
    cmocka_unit_test(a_root_on_the_second_cut_without_the_derivative))
