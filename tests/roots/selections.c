/* The first few, the nearest few and a window, against the same picked from a search of everything. */
#include "random_fiber.h"

static struct search selected(const struct function *f, struct selection selection, struct shape region)
{
    struct search search = {.function = f};
    search_contours(&search, NULL, 0, &region, &selection);
    roots_sort(search.roots, search.root_count, true);
    return search;
}

static void first_trial(struct trial *t)
{
    t->fiber = t->number % 3   ? random_step_fiber()
               : t->number % 2 ? random_layered_fiber()
                               : random_conductor();
    if (!stack_check_guided(&t->fiber, &(struct complaint){0}))
        return;
    const struct search *all = trial_solve(t, NULL, NULL, false);
    struct selection first = {.k = creal(t->fiber.k), .count = 1 + (size_t)pick(6), .farthest = 1};
    if (!all)
        return;
    struct search some = selected(all->function, first, half_plane_of(all->function));
    size_t orders = 0, expected = 0;
    while (expected < all->root_count && orders < first.count)
        orders += (size_t)all->roots[expected++].order;
    trial_expect(t, some.root_count == expected && !some.gap_count, "as many as were asked for");
    for (size_t i = 0; i < some.root_count && i < expected; i++)
        trial_expect(t,
                     fabs(creal(some.roots[i].z - all->roots[i].z)) <=
                         1e-9 * magnitude(all->roots[i].z) + 1e3 * all->roots[i].error,
                     "the first modes");
    search_free(&some);
}

/* That of an evanescent mode with no loss is on the positive imaginary axis. */
static double complex index_of(double complex z, double k)
{
    return csqrt(fabs(cimag(z)) <= 1e-12 * -creal(z) ? creal(z) : z + CMPLX(0, 0)) / k;
}

static void nearest_trial(struct trial *t)
{
    t->fiber =
        pick(2) ? random_layered_fiber()
                : step_fiber(pick(4), uniform(2, 20), 1, CMPLX(uniform(1, 4), pick(2) * 0.1), uniform(1, 3));
    t->fiber.cut = -1.5 * PI;
    double k = creal(t->fiber.k), farthest = 0;
    struct selection near = {k, .count = 1 + (size_t)pick(4), .near = true,
                             .target = CMPLX(uniform(0.5, 2), uniform(0, 0.1)), .farthest = 1e18};
    struct function *f = stack_function(&t->fiber);
    struct search some = selected(f, near, selection_start(f, &near));
    for (size_t i = 0; i < some.root_count; i++)
        farthest = larger(magnitude(index_of(some.roots[i].z, k) - near.target), farthest);
    struct selection window = {k, INDEX_WINDOW, box_around(near.target, 1.01 * farthest, 1.01 * farthest)};
    struct shape wide = disc(0, 1.5 * norm2(k * (magnitude(near.target) + 1.5 * farthest)));
    const struct search *all = trial_solve(t, f, &wide, false);
    struct search within = selected(f, window, (struct shape){SHAPE_BOX, index_window_box(&window)});
    size_t nearer = 0, inside = 0, on_edge = 0; /* Re n = 0 is an edge of every window */
    for (size_t i = 0; all && i < all->root_count; i++) {
        double complex n = index_of(all->roots[i].z, k);
        double blur =
            2 * all->roots[i].error / (k * k * magnitude(n)); /* of this index, and of the farthest */
        nearer += magnitude(n - near.target) <= farthest * (1 + 1e-9) + blur;
        inside += box_holds(window.indices, n) || (creal(n) == 0 && box_holds(window.indices, -n));
        on_edge += creal(n) == 0 && cimag(all->roots[i].z) != 0 &&
                   box_holds(window.indices, n) != box_holds(window.indices, -n);
    }
    trial_expect(t, !all || some.gap_count || (some.root_count == near.count && nearer == near.count),
                 "the nearest modes");
    trial_expect(
        t, !all || within.gap_count || (within.root_count <= inside && within.root_count + on_edge >= inside),
        "the modes in a window");
    search_free(&some);
    search_free(&within);
}

TEST(the_first_modes)
{
    run_trials("first modes", case_count(1000) * 3 / 10, first_trial);
}

TEST(the_nearest_modes_and_a_window)
{
    run_trials("nearest modes", case_count(1000) / 10, nearest_trial);
}

/* Whatever lies above the bound on the order would be missing from m=all. */
TEST(no_resonance_above_the_highest_order)
{
    for (long i = 0; i < case_count(1000) / 10; i++) {
        seed(i);
        double k = log_uniform(0.5, 30), q = pick(2) ? 1 : log_uniform(0.2, 10);
        struct stack fiber =
            step_fiber(0, 0, 1, pick(4) ? uniform(0.5, 9) : CMPLX(-uniform(0.5, 20), 0.3), uniform(1, 4));
        fiber.unknown = WAVENUMBER;
        fiber.beta = pick(2) * uniform(0, 1.5) * k;
        fiber.m = (int)stack_highest_resonant_order(&fiber, CMPLX(0, -k / (2 * q)), k) + 1;
        struct function *f = stack_function(&fiber);
        struct shape region = rectangle(CMPLX(k / 2, -k / (2 * q)), k);
        struct search s = solve(f, &region, false);
        assert_int_equal(s.root_count + s.gap_count, 0);
        search_free(&s);
        function_free(f);
    }
}

RUN(cmocka_unit_test(the_first_modes), cmocka_unit_test(the_nearest_modes_and_a_window),
    cmocka_unit_test(no_resonance_above_the_highest_order))
