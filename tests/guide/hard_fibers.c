/* Particular fibers at the edge of what doubles can do, with every root checked by Arb. */
#include "oracle.h"
#include "support.h"

/* `digits` says that the imaginary part must be right relative to itself. */
static void check(struct stack fiber, const struct shape *region, size_t count, bool digits)
{
    struct function *f = stack_function(&fiber);
    struct search s = solve(f, region, false);
    if (s.gap_count || s.root_count != count) {
        print_case(&fiber, region);
        fail_msg("%zu roots and %zu gaps", s.root_count, s.gap_count);
    }
    for (const struct root *r = s.roots; r < s.roots + s.root_count; r++) {
        double complex in_z, in_log;
        oracle_distance(f, r, &in_z, &in_log);
        assert_near(in_z, 0, r->error);
        assert_true(r->error < 1e-9 * (magnitude(r->z) + f->span));
        if (digits)
            assert_near(cimag(in_z), 0, 1e-6 * fabs(cimag(r->z)) + 1e-60);
    }
    search_free(&s);
    function_free(f);
}

static struct stack layered(int m, double k, int layers, const struct layer *layer)
{
    struct stack f = {&geometries[CYLINDER], BETA_SQUARED, 0, m, k, 0, -3 * PI / 2, .layers = layers};
    memcpy(f.layer, layer, (size_t)(layers + 1) * sizeof *layer);
    return f;
}

/*
 * With β far above k the fields are nearly static, and the rounding of the fixed layers is magnified (β/k)²
 * times.
 */
TEST(a_permittivity_mode_of_a_nearly_static_field)
{
    struct shape region = rectangle(CMPLX(-4, -0.3), CMPLX(-0.5, 0.2));
    for (int i = 0; i < 20; i++) {
        struct stack fiber = layered(5, 0.3 / (1 + i), 4,
                                     (struct layer[]){{0.33448, 0, {-2.387, 0.655}},
                                                      {0.34059, 0, {5.2938, 1}},
                                                      {0.673, 0, {1.847, 1}},
                                                      {1.013, 0, {2, 1}},
                                                      {0, 0, {-7.115, 0.581}}});
        fiber.unknown = i % 2 ? PERMEABILITY : PERMITTIVITY;
        fiber.target = 3;
        fiber.beta = 5.0474;
        for (struct layer *layer = fiber.layer; layer <= fiber.layer + fiber.layers && i % 2; layer++)
            layer->medium = (struct medium){layer->medium.mu, layer->medium.eps};
        struct function *f = stack_function(&fiber);
        struct search s = solve(f, &region, false);
        double complex in_z, in_log;
        assert_true(s.root_count > 0);
        for (const struct root *r = s.roots; r < s.roots + s.root_count; r++) {
            oracle_distance(f, r, &in_z, &in_log);
            assert_near(in_z, 0, r->error);
        }
        search_free(&s);
        function_free(f);
    }
}

TEST(tiny_losses)
{
    check(step_fiber(1, 4.05, 10, CMPLX(2.1025, 1e-16), 2.085), NULL, 3, true);
    check(step_fiber(0, 2, 1, CMPLX(12, -1e-40), 1), NULL, 4, true);
    check(step_fiber(3, 3, 1, 12, CMPLX(1, 1e-25)), NULL, 4, true);
    check(step_fiber(0, 3, 1, CMPLX(-50, 1e-18), 1), NULL, 1, true);
    check(layered(1, 4, 2,
                  (struct layer[]){{2, 0, {CMPLX(2.2, 1e-17), 1}}, {3, 0, {2.15, 1}}, {0, 0, {2.08, 1}}}),
          NULL, 1, true);
}

TEST(whispering_galleries)
{
    struct stack f = step_fiber(120, 0, 1, 4, 1);
    struct shape region = rectangle(60 - I, 68 + I);
    f.unknown = WAVENUMBER;
    /* The counts are from n k a ≈ m + (m/2)^(1/3) times the zeros of Airy's function. Q is above 1e40. */
    check(f, &region, 3, true);
    f.beta = 20;
    check(f, &region, 2, true);
}

TEST(a_leaky_mode_just_below_cutoff)
{
    struct stack f = step_fiber(12, 4.58, 1, 12, 1);
    struct shape region = rectangle(0 - I, 20.2 + I);
    f.cut = -3 * PI / 2;

    check(f, &region, 1, true);
}

TEST(weakly_guided_te_and_tm_stay_apart)
{
    check(step_fiber(0, 1337.211361075558, 1, 1.0001954501383516, 1), NULL, 12, false);
    check(step_fiber(0, 137.76093516892473, 1, 1.0003047298530927, 1), NULL, 2, true); /* just above cutoff */
}

TEST(plasmons_near_resonance_have_honest_errors)
{
    check(step_fiber(0, 1.1289164189941552, 1, -1.000023638747741, 1), NULL, 1, false);
    check(step_fiber(2, 1.2297542316165535, 1, -1.0037990909871262, 1), NULL, 1, false);
}

/*
 * With so little contrast the root is good to eight digits only, and the edge goes through that uncertainty.
 */
TEST(a_noisy_root_on_the_edge_is_kept)
{
    struct stack fiber = step_fiber(3, 0, 1, 3.7689701681529399, 3.7685328731628958);
    fiber.unknown = WAVENUMBER;
    fiber.beta = 1.4356707637407153;
    struct function *f = stack_function(&fiber);
    for (int side = -1; side <= 1; side += 2) {
        struct shape region = rectangle(1.0966105056753086 - 2.999 * I, 1.1 + 0.4 * side - 2.9 * I);
        struct search s = solve(f, &region, false);
        double complex in_z, in_log;
        assert_true(s.root_count == 1 && s.gap_count == 0);
        oracle_distance(f, s.roots, &in_z, &in_log);
        assert_near(in_z, 0, s.roots[0].error);
        search_free(&s);
    }
    function_free(f);
}

TEST(thick_barriers_and_fifty_layers)
{
    /* Across the gap the field falls by exp(−100). */
    check(layered(1, 4, 3,
                  (struct layer[]){{1, 0, {4, 1}}, {20, 0, {1, 1}}, {20.2, 0, {4, 1}}, {0, 0, {1, 1}}}),
          NULL, 5, false);
    struct layer graded[51];
    for (int i = 0; i <= 50; i++)
        graded[i] = (struct layer){0.2 * (i + 1), 0, {2.085 + 0.06 * (1 - i * i / 2500.0), 1}};
    check(layered(1, 4.05, 50, graded), NULL, 5,
          false); /* a parabola with V = 9.9: LP01 to LP03, LP21, LP22 */
}

/* TE-like and TM-like solutions grow at different rates through a stack, in their derivatives too. */
TEST(a_stack_of_coupled_rings)
{
    struct layer stack[41] = {{20, 0, {1, 1}}};
    for (int i = 1; i <= 40; i++)
        stack[i] = (struct layer){stack[i - 1].radius + (i % 2 ? 0.169 : 0.346), 0, {i % 2 ? 6.25 : 2.25, 1}};
    struct stack fiber = layered(1, 4.0537, 40, stack);
    struct function *f = stack_function(&fiber);
    struct shape top = rectangle(63 - I, 70 + I);
    struct search s = solve(f, &top, false);
    assert_true(s.root_count > 0 && s.gap_count == 0);
    for (size_t i = 0; i < s.root_count; i++)
        assert_true(s.roots[i].error < 1e-11 && cimag(s.roots[i].z) == 0);

    search_free(&s);
    function_free(f);
}

/* With the shell's permittivity set to the mode's own n_eff², its γ is zero to rounding. */
TEST(a_root_on_an_inner_light_line)
{
    for (int m = 0; m < 3; m++) {
        struct stack fiber =
            layered(m, 2, 2, (struct layer[]){{1, 0, {6, 1}}, {1.3, 0, {3, 1}}, {0, 0, {1, 1}}});
        size_t count = 0;
        for (int pass = 0; pass < 40; pass++) {
            struct function *f = stack_function(&fiber);
            struct search s = solve(f, NULL, false);
            assert_true(s.gap_count == 0 && s.root_count > 0);
            fiber.layer[1].medium.eps = s.roots[0].z / 4;
            count = s.root_count;
            search_free(&s);
            function_free(f);
        }
        check(fiber, NULL, count, false);
    }
}

/* For m = 1 and w → 0, log w² = log 4 − 2γ − 2(ε + 1)/V² + (ε + 1) P(V). */
TEST(thin_wires_follow_the_closed_form)
{
    const double sizes[] = {0.1, 0.02, 1e-4, 1e-10};
    for (size_t i = 0; i < 2 * COUNT(sizes); i++) {
        double ka = sizes[i / 2], V2 = 11 * ka * ka;
        struct stack fiber = step_fiber(1, ka, 1, 12, 1);
        struct function *f = stack_function(&fiber);
        struct search s = solve(f, NULL, i % 2);
        double complex expected = 2 * LOG_2 - 2 * EULER_GAMMA - 26 / V2 + 13 * oracle_P(1, V2);
        assert_int_equal(s.root_count + 10 * s.gap_count, 1);
        assert_near(s.roots[0].log_offset, expected, 1e-9 * magnitude(expected));
        search_free(&s);
        function_free(f);
    }
}

TEST(a_metal_outside_puts_a_branch_point_on_the_edge)
{
    struct stack f = step_fiber(1, 0, 8.5544140519192324, 4.4118936710299987, -25.566358025187593);
    struct shape region = rectangle(CMPLX(-0.011, -0.0096), CMPLX(0.265, 0.048));
    f.unknown = WAVENUMBER;
    f.beta = 0.088937080072393263;
    check(f, &region, 2, false);
}

/* At one of these roots, the field from inside cancels to exactly nothing across the trench. */
TEST(leakage_through_an_exact_cancellation)
{
    struct shape region = rectangle(CMPLX(8.1284917692809131, -1e-6), CMPLX(10.543813617068023, 1e-6));
    const struct layer layers[] = {{3.8506959822498534, 0, {2.1, 1}},
                                   {19.161271489815835, 0, {1.4985823211397333, 1}},
                                   {0, 0, {2.1, 1}}};
    struct stack fiber = layered(0, 2.2407817223694773, 2, layers);
    struct function *f = stack_function(&fiber);
    struct search s = solve(f, &region, false);
    assert_int_equal(s.root_count, 3);
    for (const struct root *r = s.roots; r < s.roots + s.root_count; r++)
        assert_near(cimag(r->z) / oracle_imaginary_part(f, r), 1, 1e-6);
    search_free(&s);
    function_free(f);
}

static void check_pipe(struct stack pipe)
{
    struct shape region = rectangle(CMPLX(-150, -30), CMPLX(200, 31));
    pipe.cut = -PI;
    struct function *f = stack_function(&pipe);
    struct search s = solve(f, &region, false);
    assert_true(s.root_count > 0 && s.gap_count == 0);
    for (const struct root *r = s.roots; r < s.roots + s.root_count; r++) {
        double complex in_z, in_log;
        oracle_distance(f, r, &in_z, &in_log);
        assert_near(in_z, 0, r->error / 2);
        assert_near(cimag(in_z), 0, 1e-6 * fabs(cimag(r->z)));
    }
    search_free(&s);
    function_free(f);
}

TEST(errors_far_below_cutoff)
{
    check_pipe(layered(1, 0.00014954515839616549, 2,
                       (struct layer[]){{0.19933410698836906, 0, {3.6993946169115697, 1}},
                                        {0.58902959016747081, 0, {CMPLX(2.1, 0.0095770754546323725), 1}},
                                        {0, 0, {CMPLX(1, 63870.554984349525), 1}}}));
    check_pipe(layered(2, 0.025946578041634367, 2,
                       (struct layer[]){{0.35021255277718993, 0, {3.3057139747891107, 1}},
                                        {0.71881656664624272, 0, {3.4681881199407218, 1}},
                                        {0, 0, {CMPLX(1, 36413035065436.789), 1}}}));
    check_pipe(layered(2, 0.0011255376142577833, 2,
                       (struct layer[]){{0.48680932267232835, 0, {CMPLX(0, 222800647116.34323), 1}},
                                        {0.88261827855465536, 0, {1.5229008296549442, 1}},
                                        {0, 0, {CMPLX(0, 222800647116.34323), 1}}}));
    check_pipe(layered(0, 0.07920870367101672, 2,
                       (struct layer[]){{0.35856671137502838, 0, {1.8692835874269822, 1}},
                                        {0.5507661938283992, 0, {1.0399517971229515, 1}},
                                        {0, 0, {CMPLX(1, 16763.716111631824), 1}}}));
}

TEST(the_loss_of_evanescent_modes)
{
    check_pipe(layered(
        2, 1.1828934028056828, 3,
        (struct layer[]){{0.33525702121728485, 0, {CMPLX(-53488276292666.852, 3199250300458.1016), 1}},
                         {0.77257719564880245, 0, {2.6167426900080124, 1}},
                         {1.1674400384660257, 0, {1.0049816522362156, 1}},
                         {0, 0, {CMPLX(-89147127154444.75, 5332083834096.8359), 1}}}));
    check_pipe(layered(1, 2, 2,
                       (struct layer[]){{0.4, 0, {CMPLX(2.1, 1e-20), CMPLX(1, 3e-20)}},
                                        {0.9, 0, {1.3, 1}},
                                        {0, 0, {-1e6, 1}}}));
}

TEST(a_plasmon_in_a_thin_gap)
{
    check(layered(10, 1.5064800933139346, 2,
                  (struct layer[]){{0.44499051570762016, 0, {11.371628621294027, 1}},
                                   {0.45035570955261311, 0, {2.2356336945537327, 1}},
                                   {0, 0, {-6.9522193767847682, 1}}}),
          NULL, 1, false);
}

/* The count passes the end of the inner wall's own chain of roots, where no other point may pass for one. */
TEST(a_coaxial_line_of_two_very_good_conductors)
{
    for (int m = 0; m < 3; m++) {
        struct stack line = layered(m, 5.966, 3,
                                    (struct layer[]){{0.395, 0, {5.4e13 * I, 1}},
                                                     {0.643, 0, {2.1, 1}},
                                                     {0.926, 0, {3.54, 1}},
                                                     {0, 0, {9e13 * I, 1}}});
        struct function *f = stack_function(&line);
        struct search s = solve(f, NULL, false);
        assert_int_equal(s.gap_count, 0);
        assert_in_range(s.evaluations, 1, 20000);
        search_free(&s);
        function_free(f);
        check(line, NULL, 3, true);
    }
}

/* A perfect conductor has no tangential E, so a sheet on it carries no current, and binds no wave. */
TEST(a_sheet_on_a_perfect_wire)
{
    struct stack wire = step_fiber(1, 0, 0.797, 1.8165, 1.8165);
    struct shape region = rectangle(-0.83 * I, 5.25);
    wire.unknown = WAVENUMBER;
    wire.beta = 4.9856;
    wire.conductor[INNER] = true;
    for (int i = 1; i < 40; i++) {
        wire.layer[0].sheet = 0.0496281 * I * (i - 20);
        check(wire, &region, 0, false);
    }
}

RUN(cmocka_unit_test(a_coaxial_line_of_two_very_good_conductors), cmocka_unit_test(a_sheet_on_a_perfect_wire),
    cmocka_unit_test(a_plasmon_in_a_thin_gap), cmocka_unit_test(errors_far_below_cutoff),
    cmocka_unit_test(the_loss_of_evanescent_modes),
    cmocka_unit_test(a_metal_outside_puts_a_branch_point_on_the_edge),
    cmocka_unit_test(leakage_through_an_exact_cancellation),
    cmocka_unit_test(a_permittivity_mode_of_a_nearly_static_field), cmocka_unit_test(tiny_losses),
    cmocka_unit_test(whispering_galleries), cmocka_unit_test(a_leaky_mode_just_below_cutoff),
    cmocka_unit_test(weakly_guided_te_and_tm_stay_apart),
    cmocka_unit_test(plasmons_near_resonance_have_honest_errors),
    cmocka_unit_test(a_noisy_root_on_the_edge_is_kept), cmocka_unit_test(thick_barriers_and_fifty_layers),
    cmocka_unit_test(a_stack_of_coupled_rings), cmocka_unit_test(a_root_on_an_inner_light_line),
    cmocka_unit_test(thin_wires_follow_the_closed_form))
