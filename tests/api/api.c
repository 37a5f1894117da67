/* The public calls, through the public header. */
#include "support.h"
#include "winding.h"

#include <pthread.h>

struct probe {
    int calls, stop_after;
    bool asked_for_slope;
};

static int tangent(void *context, size_t n, const double complex *z, double complex *f, double complex *df)
{
    struct probe *probe = context;
    probe->asked_for_slope |= df != NULL;
    for (size_t i = 0; i < n; i++) {
        f[i] = ctan(z[i]);
        if (df)
            df[i] = 1 + f[i] * f[i];
    }
    return ++probe->calls == probe->stop_after;
}

static int logarithm(void *context, size_t n, const double complex *z, double complex *f, double complex *df)
{
    (void)context;
    (void)df;
    for (size_t i = 0; i < n; i++)
        f[i] = clog(z[i]) - 3 * I;
    return 0;
}

static const struct winding_region round_region = {WINDING_DISC, .within = 5};

TEST(roots_of_a_callback)
{
    const struct winding_pole poles[] = {{PI / 2, 1}, {-PI / 2, 1}, {1 + I, 2} /* no pole at all */};
    for (int way = 0; way < 4; way++) {
        struct probe probe = {0};
        struct winding_function f = {tangent, &probe, way % 2, poles, .pole_count = way / 2 ? 3 : 0};
        struct winding_result result;
        assert_int_equal(winding_roots(&f, &round_region, &result), WINDING_OK);
        assert_int_equal(result.root_count, 3);
        for (int n = 0; n < 3; n++)
            assert_near(result.roots[n].z, (n - 1) * PI, result.roots[n].error);
        assert_int_equal(probe.asked_for_slope, way % 2);
        winding_result_free(&result);
    }
}

TEST(a_cut_declared_or_not)
{
    struct winding_function f = {.evaluate = logarithm};
    struct winding_result result;
    assert_int_equal(winding_roots(&f, &round_region, &result), WINDING_UNRESOLVED);
    assert_true(result.root_count == 1 && result.gap_count > 0 && result.message[0]);
    winding_result_free(&result);
    f.has_cut = 1;
    f.cut = -180;
    assert_int_equal(winding_roots(&f, &round_region, &result), WINDING_OK);
    assert_int_equal(result.root_count, 1);
    assert_near(result.roots[0].theta, 3, 1e-14);
    winding_result_free(&result);
}

TEST(refusals)
{
    struct probe probe = {.stop_after = 3};
    struct winding_function f = {.evaluate = tangent, .context = &probe};
    struct winding_result result;
    assert_int_equal(winding_roots(&f, &round_region, &result), WINDING_STOPPED);
    assert_true(probe.calls == 3 && result.root_count == 0);
    assert_int_equal(winding_roots(NULL, &round_region, &result), WINDING_INVALID);
    assert_int_equal(winding_roots(&f, &(struct winding_region){.to = NAN}, &result), WINDING_INVALID);
    assert_int_equal(winding_modes(&(struct winding_fiber){&(struct winding_layer){-1, 2, 1}, 1, 1, 1, 1, 0},
                                   0, NULL, &result),
                     WINDING_INVALID);
    assert_non_null(strstr(result.message, "radius"));
}

static void *paper_example(void *right)
{
    const struct winding_layer layers[] = {{0.5, 12 + I, 1}, {1, 12 + I, 1}};
    for (size_t i = 0; i < 40; i++) {
        struct winding_result result;
        struct winding_fiber fiber = {layers + i % 2, 2 - i % 2, 1, 1, 2.5, -90};
        *(int *)right += winding_modes(&fiber, 1, NULL, &result) == WINDING_OK && result.root_count == 5 &&
                         cabs(result.roots[0].z - CMPLX(69.8142796895166, 6.22288786761529)) < 1e-12;
        winding_result_free(&result);
    }
    return NULL;
}

TEST(modes_from_several_threads)
{
    pthread_t threads[4];
    int right[4] = {0};
    for (int i = 0; i < 4; i++)
        assert_int_equal(pthread_create(&threads[i], NULL, paper_example, &right[i]), 0);
    for (int i = 0; i < 4; i++) {
        pthread_join(threads[i], NULL);
        assert_int_equal(right[i], 40);
    }
}

/* A parallel-plate guide has β² = k²ε − (nπ/d)², and a slab in air resonates at k = (nπ − i log 3)/(2d) if
 * its index is 2. */
TEST(any_function_by_its_operands)
{
    struct winding_result r;
    assert_int_equal(winding_solve("slab-beta",
                                   (const char *[]){"pol=TM", "k=4", "d1=2", "n1=1.5", "eps_b=pec", NULL},
                                   &r),
                     WINDING_OK);
    assert_int_equal(r.root_count, 4);
    for (int n = 0; n < 4; n++)
        assert_near(r.roots[n].z, 36 - n * n * PI * PI / 4, 1e-13);
    winding_result_free(&r);
    assert_int_equal(
        winding_solve("slab-k", (const char *[]){"pol=TE", "d1=1", "eps1=4", "modes=1", "near=3", NULL}, &r),
        WINDING_OK);
    assert_near(r.roots[0].z, CMPLX(2 * PI, -log(3)) / 2, 1e-14);
    winding_result_free(&r);
    assert_int_equal(winding_solve("z*z-c", (const char *[]){"c=4", "around=2", "within=1", NULL}, &r),
                     WINDING_OK);
    assert_near(r.roots[0].z, 2, 1e-15);
    winding_result_free(&r);
    assert_int_equal(winding_solve("sphere-k", (const char *[]){"l=1", "eps_x=4", NULL}, &r),
                     WINDING_INVALID);
    assert_non_null(strstr(r.message, "takes no operand eps_x"));
    assert_int_equal(winding_solve("slab-beta", (const char *[]){"k=1", NULL}, &r), WINDING_INVALID);
    assert_non_null(strstr(r.message, "needs the operand pol"));
    assert_int_equal(winding_solve(NULL, NULL, &r), WINDING_INVALID);
}

TEST(a_material_past_its_range_is_warned_of)
{
    struct winding_result r;
    const char *film[] = {"pol=TE", "d1=1um", "material1=silicon", "wavelength_from=2um", "wavelength_to=3um",
                          NULL};
    assert_int_equal(winding_solve("slab-k", film, &r), WINDING_OK);
    assert_string_equal(r.message, "");
    winding_result_free(&r);
    film[3] = "wavelength_from=1.16um";
    assert_int_equal(winding_solve("slab-k", film, &r), WINDING_OK);
    assert_non_null(strstr(r.message, "past a material's range"));
    winding_result_free(&r);
}

RUN(cmocka_unit_test(any_function_by_its_operands), cmocka_unit_test(a_material_past_its_range_is_warned_of),
    cmocka_unit_test(roots_of_a_callback), cmocka_unit_test(a_cut_declared_or_not),
    cmocka_unit_test(refusals), cmocka_unit_test(modes_from_several_threads))
