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

RUN(cmocka_unit_test(any_geometry_and_unknown),
    cmocka_unit_test(a_root_on_the_second_cut_without_the_derivative))
