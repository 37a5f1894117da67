/* A search's budget and tolerance, and a function's cost. */
#include "roots/callback.h"
#include "support.h"

/* sin 3z, with noise that depends on every bit of z. It keeps the points that it was asked for. */
struct noisy_sine {
    double noise;
    size_t count;
    double complex *asked;
};

#define MOST_ASKED ((size_t)2 * WORK_BASE)

static int evaluate(void *context, size_t n, const double complex *z, double complex *f, double complex *df)
{
    struct noisy_sine *s = context;
    for (size_t i = 0; i < n; i++) {
        uint64_t words[2];
        memcpy(words, &z[i], sizeof words);
        seed(words[0] * 0x9E3779B97F4A7C15U ^ words[1]);
        f[i] = csin(3 * z[i]) + s->noise * uniform(-1, 1);
        if (df)
            df[i] = 3 * ccos(3 * z[i]);
        if (s->asked && s->count < MOST_ASKED)
            s->asked[s->count] = z[i];
        s->count++;
    }
    return 0;
}

/* Every root that it returns must be one of the sine's. Returns how many it lacks that no gap holds. */
static int run(struct noisy_sine *sine, double cost, double width, struct search *search)
{
    static struct callback_function callback;
    static bool stopped;
    struct shape region = rectangle(-0.5 - I, width + I);
    int lost = 0;
    size_t found = 0;
    callback_init(&callback, &(struct winding_function){evaluate, sine, true}, &(struct winding_options){0},
                  &stopped);
    callback.determinant.function.cost = cost;
    search->function = &callback.determinant.function;
    search_all(search, &region);
    for (int n = 0; n * PI / 3 < width; n++) {
        bool known = false;
        for (size_t i = 0; i < search->root_count && !known; i++)
            found += known = magnitude(search->roots[i].z - n * PI / 3) <= search->roots[i].error + 1e-13;
        for (size_t i = 0; i < search->gap_count; i++)
            known |= box_holds(search->gaps[i].box, n * PI / 3);
        lost += !known;
    }
    assert_int_equal(found, search->root_count);
    search_free(search);
    return lost;
}

TEST(a_budget_that_runs_out_leaves_the_roots_so_far_and_gaps_for_the_rest)
{
    struct noisy_sine sine = {0};
    struct search whole = {0};
    assert_int_equal(run(&sine, 0, 100, &whole), 0);
    struct search half = {.budget = whole.evaluations / 2};
    assert_int_equal(run(&sine, 0, 100, &half), 0);
    assert_true(whole.gap_count == 0 && half.gap_count > 0 && half.root_count > 0 &&
                half.root_count < whole.root_count);
    assert_true(half.evaluations < half.budget + 50 * half.root_count + 500);
}

TEST(the_searches_round_a_formula_s_cuts_share_its_budget)
{
    struct function *f = formula("sqrt(sin(9*z))/cos(9*z)-2");
    struct shape region = rectangle(-3 - I, 3 + I);
    struct search s = {f, .budget = 5000};
    search_all(&s, &region);
    assert_true(s.gap_count > 0 && s.evaluations < 2 * s.budget);
    search_free(&s);
    function_free(f);
}

TEST(a_tolerance_lets_a_noisy_function_be_solved)
{
    struct noisy_sine sine = {1e-8};
    struct search strict = {0}, lenient = {.tolerance = 1e-5};
    run(&sine, 0, 4, &strict);
    assert_int_equal(run(&sine, 0, 4, &lenient), 0);
    assert_true(strict.gap_count > 0 && lenient.gap_count == 0 &&
                lenient.evaluations < strict.evaluations / 20);
}

static int by_bytes(const void *a, const void *b)
{
    return memcmp(a, b, sizeof(double complex));
}

TEST(a_hopeless_function_gets_fewer_evaluations_if_they_are_dear_and_few_repeats)
{
    struct noisy_sine cheap = {1e-3, 0, malloc(MOST_ASKED * sizeof *cheap.asked)}, dear = {1e-3};
    size_t repeats = 0;
    run(&cheap, 0, 4, &(struct search){0});
    run(&dear, 0.01, 4, &(struct search){0});
    assert_true(cheap.count > WORK_BASE && cheap.count < MOST_ASKED && dear.count < WORK_BASE / 50);
    qsort(cheap.asked, cheap.count, sizeof *cheap.asked, by_bytes);
    for (size_t i = 1; i < cheap.count; i++)
        repeats += cheap.asked[i] == cheap.asked[i - 1];
    assert_true(repeats < cheap.count / 8); /* a panel shares two of its sixteen nodes */
    free(cheap.asked);
}

RUN(cmocka_unit_test(a_budget_that_runs_out_leaves_the_roots_so_far_and_gaps_for_the_rest),
    cmocka_unit_test(the_searches_round_a_formula_s_cuts_share_its_budget),
    cmocka_unit_test(a_tolerance_lets_a_noisy_function_be_solved),
    cmocka_unit_test(a_hopeless_function_gets_fewer_evaluations_if_they_are_dear_and_few_repeats))
