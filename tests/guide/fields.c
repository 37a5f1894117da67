/* Fields against Maxwell's equations, and the quantities that come from them against closed forms. */
#include "guide/layered/modes/cutoff.h"
#include "guide/layered/modes/dispersion.h"
#include "guide/layered/modes/label.h"
#include "guide/layered/modes/power.h"
#include "random_fiber.h"

#include <gsl/gsl_sf_bessel.h>

static struct layered_mode mode, other;

static double size_of(const double complex *f)
{
    double size = 0;
    for (int c = 0; c < FIELD_COMPONENTS; c++)
        size += magnitude(f[c]);
    return size;
}

/* curl E = ikμH and curl H = −ikεE, in all three components. */
static void check_maxwell(int layer, double r)
{
    const struct stack *f = &mode.stack;
    double complex at[FIELD_COMPONENTS], up[FIELD_COMPONENTS], down[FIELD_COMPONENTS];
    double rate = magnitude(mode.gamma[layer]) + (abs(f->m) + 1) / r, h = 1e-5 / rate;
    mode_field_in(&mode, layer, r, at);
    mode_field_in(&mode, layer, r + h, up);
    mode_field_in(&mode, layer, r - h, down);
    for (int own = E_R; own <= H_R; own += H_R) {
        const double complex *v = at + own, *w = at + H_R - own;
        double complex factor =
            I * f->k * (own == E_R ? f->layer[layer].medium.mu : -f->layer[layer].medium.eps);
        double complex curl[3] = {I * f->m / r * v[2] - I * f->beta * v[1],
                                  I * f->beta * v[0] - (up[own + 2] - down[own + 2]) / (2 * h),
                                  ((r + h) * up[own + 1] - (r - h) * down[own + 1]) / (2 * h * r) -
                                      I * f->m / r * v[0]};
        for (int c = 0; c < 3; c++)
            assert_near(curl[c], factor * w[c],
                        1e-6 * size_of(at) * (rate + magnitude(f->beta) + magnitude(factor)) + 1e-200);
    }
}

static void check_interfaces(void)
{
    double complex in[FIELD_COMPONENTS], out[FIELD_COMPONENTS];
    for (int i = 0; i < mode.stack.layers; i++) {
        const struct layer *layer = &mode.stack.layer[i];
        double complex weight[2][FIELD_COMPONENTS] = {{layer->medium.eps, 1, 1, layer->medium.mu, 1, 1},
                                                      {layer[1].medium.eps, 1, 1, layer[1].medium.mu, 1, 1}};
        mode_field_in(&mode, i, layer->radius, in);
        mode_field_in(&mode, i + 1, layer->radius, out);
        for (int c = 0; c < FIELD_COMPONENTS; c++)
            assert_near(weight[0][c] * in[c], weight[1][c] * out[c],
                        1e-6 * (1 + size_of(in)) * (1 + magnitude(weight[0][c])));
        check_maxwell(i, layer->radius * 0.999);
        check_maxwell(i + 1, layer->radius * 1.001);
    }
}

TEST(maxwell_and_continuity_for_random_fibers)
{
    int modes = 0;
    for (long i = 0; i < case_count(300); i++) {
        seed(i);
        struct stack fiber = i % 2 ? random_layered_fiber() : random_step_fiber();
        if (i % 6 == 0) {
            fiber = step_fiber(pick(5), uniform(0.5, 3), 1, uniform(2, 9), 1);
            fiber.unknown = 1 + pick(2);
            fiber.beta = pick(2) * uniform(0, 3);
        }
        struct shape region = random_region(&fiber);
        fiber.m *= pick(3) ? 1 : -1;
        struct function *f = stack_function(&fiber);
        struct search s = solve(f, i % 3 ? NULL : &region, false);
        for (size_t r = 0; r < s.root_count && r < 6; r++, modes++) {
            assert_true(layered_open(&mode, stack_of(f), f, &s.roots[r]));
            check_interfaces();
        }
        search_free(&s);
        function_free(f);
    }
    assert_true(modes > 400);
}

/* ½∫ (E × H′*)·z by the midpoint rule, on cells that end at the interfaces. */
static double complex overlap(const struct layered_mode *a, const struct layered_mode *b)
{
    double complex sum = 0, f[FIELD_COMPONENTS], g[FIELD_COMPONENTS];
    for (int i = 0; i < 8000; i++) {
        double r = (i + 0.5) / 1000;
        layered_field(a, r, f);
        layered_field(b, r, g);
        sum += (f[E_R] * conj(g[H_PHI]) - f[E_PHI] * conj(g[H_R])) * PI * r / 1000;
    }
    return sum;
}

TEST(modes_are_orthonormal)
{
    struct stack fibers[] = {
        step_fiber(1, 2.6, 1, 9, 1),
        step_fiber(0, 2.6, 1, 9, 1),
        {&geometries[CYLINDER], .m = 2, .k = 3, .layers = 3,
         .layer = {{0.5, 0, {2, 1}}, {1.2, 0, {8, 1}}, {1.5, 0, {3, 1.4}}, {INFINITY, 0, {1, 1}}}}};
    for (size_t i = 0; i < COUNT(fibers); i++) {
        struct function *f = stack_function(&fibers[i]);
        struct search s = solve(f, NULL, false);
        assert_true(s.root_count >= 3);
        for (int a = 0; a < 3; a++)
            for (int b = a; b < 3; b++) {
                assert_true(layered_open(&mode, stack_of(f), f, &s.roots[a]) &&
                            layered_open(&other, stack_of(f), f, &s.roots[b]));
                assert_near(overlap(&mode, &other) /
                                sqrt(layered_power(&mode).total * layered_power(&other).total),
                            a == b, 1e-5);
            }
        search_free(&s);
        function_free(f);
    }
}

/* Gloge's LP01: the core holds 1 − (u/V)²(1 − K0²/K1²) of the power. The area is from J0 and K0 directly. */
TEST(weak_guidance_matches_the_scalar_mode)
{
    struct stack fiber = step_fiber(1, 2e3, 1, 1 + 1e-6, 1);
    struct function *f = stack_function(&fiber);
    struct search s = solve(f, NULL, false);
    double w = sqrt(creal(s.roots[0].offset)), u = sqrt(4 - w * w),
           ratio = gsl_sf_bessel_K0(w) / gsl_sf_bessel_K1(w), square = 0, fourth = 0;
    for (int i = 0; i < 20000; i++) {
        double r = (i + 0.5) / 1000, psi = r < 1 ? gsl_sf_bessel_J0(u * r) / gsl_sf_bessel_J0(u)
                                                 : gsl_sf_bessel_K0(w * r) / gsl_sf_bessel_K0(w);
        square += 2 * PI * r * psi * psi / 1000;
        fourth += 2 * PI * r * pow(psi, 4) / 1000;
    }
    assert_true(layered_open(&mode, stack_of(f), f, &s.roots[0]));
    assert_near(layered_power(&mode).core_fraction, 1 - u * u / 4 * (1 - ratio * ratio), 1e-5);
    assert_near(layered_power(&mode).area, square * square / fourth, 1e-4);
    search_free(&s);
    function_free(f);
}

/* Without material dispersion, the group index is the energy per length over the power. */
TEST(group_index_is_energy_over_power)
{
    static struct guide_materials none;
    static struct spectrum spectrum;
    struct stack fibers[] = {step_fiber(0, 2.6, 1, 9, 1),
                             step_fiber(3, 2.6, 1, 9, 1),
                             step_fiber(0, 300, 1, 2.101, 2.1),
                             {&geometries[CYLINDER], .m = 1, .k = 3, .layers = 2,
                              .layer = {{0.5, 0, {2, 1}}, {1.2, 0, {8, 1}}, {INFINITY, 0, {1, 1}}}}};
    for (size_t i = 0; i < COUNT(fibers); i++) {
        struct function *f = stack_function(&fibers[i]);
        struct search s = solve(f, NULL, false);
        for (size_t n = 0; n < 2; n++) {
            double energy = 0;
            double complex field[FIELD_COMPONENTS];
            assert_true(layered_open(&mode, stack_of(f), f, &s.roots[n]));
            for (int j = 0, layer = 0; j < 10000; j++) {
                double r = (j + 0.5) / 1000;
                layer += r > fibers[i].layer[layer].radius;
                layered_field(&mode, r, field);
                energy += creal(fibers[i].layer[layer].medium.eps) * intensity(field) * PI * r / 1000;
            }
            spectrum_init(&spectrum, f, &none);
            struct dispersion d = layered_dispersion(&spectrum, &s.roots[n], 2);
            assert_near(d.derivative[0], energy / creal(overlap(&mode, &mode)), 2e-5);
            assert_true(d.error[1] < 1e-8);
        }
        search_free(&s);
        function_free(f);
    }
}

TEST(labels_and_cutoffs_match_the_textbook)
{
    for (int m = 0; m < 7; m++) {
        struct stack fiber = step_fiber(m, 5, 1, 10, 1), split = fiber;
        split.layer[2] = split.layer[1];
        split.layer[1] = split.layer[0];
        split.layer[0].radius = 0.4;
        split.layers = 2;
        struct function *f = stack_function(&fiber), *g = stack_function(&split);
        struct rankings known = {0};
        struct search s = solve(f, NULL, false);
        int count[2] = {0, 0};
        for (const struct root *r = s.roots; r < s.roots + s.root_count; r++) {
            struct mode_name name = {NO_FAMILY, 0};
            assert_true(layered_open(&mode, stack_of(f), f, r) && layered_open(&other, stack_of(g), g, r) &&
                        name_mode(&known, f, r, 0, &mode, &name));
            enum mode_family family = name.family;
            int radial = name.radial;
            assert_int_equal(family, mode_family(&other));
            assert_int_equal(radial, ++count[family == HE || family == TM]);
            assert_near(cutoff_v(&fiber, family, radial), cutoff_of(m, family == HE, radial, 10), 1e-7);
        }
        for (int he = 0; he < 2; he++)
            assert_true(cutoff_of(m, he, count[he], 10) < 15 && cutoff_of(m, he, count[he] + 1, 10) > 15);
        rankings_free(&known);
        search_free(&s);
        function_free(f);
        function_free(g);
    }
}

RUN(cmocka_unit_test(maxwell_and_continuity_for_random_fibers), cmocka_unit_test(modes_are_orthonormal),
    cmocka_unit_test(weak_guidance_matches_the_scalar_mode),
    cmocka_unit_test(group_index_is_energy_over_power),
    cmocka_unit_test(labels_and_cutoffs_match_the_textbook))
