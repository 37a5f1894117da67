/* winding_roots_with: matrices, values with a scale, and budgets. */
#include "support.h"
#include "winding.h"

#define ROWS 120
#define STEP 1e-3 /* the determinant is about STEP^−240 */

/* The second difference less z, whose roots are (2/h)² sin²(jπ/(2n + 2)). The context counts down to a stop.
 */
static int second_difference(void *context, double complex z, double complex *a, double complex *da)
{
    for (size_t i = 0; i < ROWS; i++) {
        a[i + ROWS * i] = 2 / (STEP * STEP) - z;
        if (i > 0)
            a[i + ROWS * (i - 1)] = a[i - 1 + ROWS * i] = -1 / (STEP * STEP);
        if (da)
            da[i + ROWS * i] = -1;
    }
    return context && --*(int *)context == 0;
}

/* sin(1000z), which overflows at |Im z| = 0.71. */
static int fast_sine(void *context, size_t n, const double complex *z, double complex *f, double complex *df,
                     double complex *log_scale)
{
    (void)context;
    for (size_t i = 0; i < n; i++) {
        log_scale[i] = 1000 * fabs(cimag(z[i]));
        double complex up = cexp(1000 * I * z[i] - log_scale[i]),
                       down = cexp(-1000 * I * z[i] - log_scale[i]);
        f[i] = (up - down) / (2 * I);
        if (df)
            df[i] = 500 * (up + down);
    }
    return 0;
}

static const struct winding_region band = {.from = 100 - 900 * I, .to = 3000 + 900 * I};

TEST(a_determinant_past_the_range_of_doubles)
{
    for (int with_slope = 0; with_slope < 2; with_slope++) {
        struct winding_result r;
        assert_int_equal(winding_roots_with(
                             &(struct winding_function){.has_derivative = with_slope},
                             &(struct winding_options){.matrix = second_difference, .rows = ROWS}, &band, &r),
                         WINDING_OK);
        assert_int_equal(r.root_count, 2);
        for (int j = 1; j <= 2; j++)
            assert_near(r.roots[j - 1].z, pow(2 / STEP * sin(j * PI / (2 * ROWS + 2)), 2), 1e-8);
        winding_result_free(&r);
    }
}

TEST(a_value_with_a_scale_and_a_budget)
{
    const struct winding_function sine = {.has_derivative = 1};
    const struct winding_region tall = {.from = 0.001 - I, .to = 0.1 + I};
    struct winding_result r;
    assert_int_equal(winding_roots_with(&sine, &(struct winding_options){fast_sine}, &tall, &r), WINDING_OK);
    assert_int_equal(r.root_count, 31);
    assert_near(r.roots[30].z, 31 * PI / 1000, 1e-16);
    size_t whole = r.evaluations;
    winding_result_free(&r);
    assert_int_equal(winding_roots_with(&sine, &(struct winding_options){fast_sine, .budget = 50}, &tall, &r),
                     WINDING_UNRESOLVED);
    assert_true(r.gap_count > 0 && r.evaluations < whole / 4);
    winding_result_free(&r);
}

TEST(a_matrix_may_stop_and_needs_its_rows)
{
    struct winding_result r;
    int calls = 3;
    struct winding_options options = {.matrix = second_difference, .rows = ROWS};
    assert_int_equal(winding_roots_with(&(struct winding_function){.context = &calls}, &options, &band, &r),
                     WINDING_STOPPED);
    assert_int_equal(calls, 0);
    options.rows = 0;
    assert_int_equal(winding_roots_with(&(struct winding_function){0}, &options, &band, &r), WINDING_INVALID);
    assert_int_equal(winding_roots_with(&(struct winding_function){0}, NULL, &band, &r), WINDING_INVALID);
}

TEST(a_holey_fiber_by_its_operands)
{
    const char *fiber[] = {"rings=1",           "pitch=6.75um", "hole_diameter=5um", "n_b=1.45",
                           "wavelength=1.45um", NULL,           "near=1.445",        NULL};
    struct winding_result r;
    assert_int_equal(winding_solve("holey-beta", fiber, &r), WINDING_OK);
    assert_non_null(strstr(r.message, "every mode leaks"));
    winding_result_free(&r);
    fiber[5] = "modes=2";
    assert_int_equal(winding_solve("holey-beta", fiber, &r), WINDING_OK);
    assert_true(r.root_count == 1 && r.roots->order == 2);
    assert_near(csqrt(r.roots->z) * 1.45 / (2 * PI), 1.44539523214929 + 3.194525e-8 * I, 1e-14);
    winding_result_free(&r);
}

RUN(cmocka_unit_test(a_determinant_past_the_range_of_doubles),
    cmocka_unit_test(a_value_with_a_scale_and_a_budget),
    cmocka_unit_test(a_matrix_may_stop_and_needs_its_rows), cmocka_unit_test(a_holey_fiber_by_its_operands))
