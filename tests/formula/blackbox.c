/* Formulas whose roots are known in closed form, and which are hard in the ways that black boxes can be. */
#include "support.h"

#define MOST_FACTORS 12

struct factor {
    double complex at;
    int order; /* negative for a pole */
};

/* Roots and poles at any scale: multiple, clustered, beside one another, and on the region's edge. */
static int random_factors(struct factor *factors, struct box box)
{
    int count = 1 + pick(MOST_FACTORS);
    double complex half = box_half(box);
    double size = magnitude(half);
    bool poles = pick(2);
    for (int i = 0; i < count; i++) {
        double complex z = box_centre(box) + CMPLX(creal(half) * uniform(-1.2, 1.2),
                                                   larger(cimag(half), size / 10) * uniform(-1.2, 1.2));
        if (pick(5) == 0)
            z = CMPLX(creal(z), cimag(box.lo));
        if (i % 3 && pick(3) == 0)
            z = factors[i - 1].at + size * log_uniform(1e-6, 1e-2) * direction(uniform(-PI, PI));
        factors[i] = (struct factor){z, (pick(4) ? 1 : 2 + pick(3)) * (poles && pick(3) == 0 ? -1 : 1)};
    }
    return count;
}

static bool matches(const struct search *s, const struct factor *factors, int count,
                    const struct shape *region)
{
    size_t expected = 0, found = 0;
    for (const struct factor *f = factors; f < factors + count; f++) {
        if (f->order < 0 || !shape_holds(region, f->at, 0))
            continue;
        expected++;
        for (const struct root *r = s->roots; r < s->roots + s->root_count; r++)
            found += r->order == f->order && magnitude(r->z - f->at) <= r->error &&
                     r->error <= 1e-10 * (magnitude(box_half(region->box)) + magnitude(f->at));
    }
    return found == s->root_count && (found == expected || s->gap_count);
}

static struct verdict one_formula(long i)
{
    double size = pick(2) ? 1 : log_uniform(1e-12, 1e12);
    double complex centre = size * CMPLX(uniform(-2, 2), uniform(-2, 2)) * (pick(8) ? 1 : 100);
    struct shape region = {pick(4) ? SHAPE_BOX : SHAPE_ELLIPSE, box_around(centre, size, size)};
    if (region.kind == SHAPE_BOX)
        region.box = box_around(centre, size, pick(8) ? size * uniform(0.1, 2) : 0);
    struct factor factors[MOST_FACTORS] = {{0, 0}};
    int count = random_factors(factors, region.box);
    char text[2000];
    int length = snprintf(text, sizeof text, "exp(z*%.3g)", uniform(-1, 1) / size);
    for (int k = 0; k < count; k++)
        length += snprintf(text + length, sizeof text - length, "*((z-(%.17g%+.17gi))/%.3g)^%d",
                           creal(factors[k].at), cimag(factors[k].at), size, factors[k].order);
    struct function *f = formula(text);
    struct function_type like_a_plugin = *f->type;
    like_a_plugin.divisor = NULL;
    f->type = i % 8 > 1 ? &like_a_plugin : f->type;
    struct search s = solve(f, &region, i % 4 == 3);
    bool right = matches(&s, factors, count, &region);
    if (!right || s.gap_count)
        printf("case %ld: %s\n    '%s' from=%.17g%+.17gi to=%.17g%+.17gi\n", i,
               right ? s.gaps[0].reason : "WRONG", text, creal(region.box.lo), cimag(region.box.lo),
               creal(region.box.hi), cimag(region.box.hi));
    struct verdict verdict = {s.root_count, !right, s.gap_count > 0};
    search_free(&s);
    function_free(f);
    return verdict;
}

TEST(random_rational_functions)
{
    run_cases("rational functions", case_count(400), one_formula);
}

/* `count` roots, the first at `first` with this order; and whether the search must admit to trouble. */
static void expect(const char *text, double complex from, double complex to, size_t count,
                   double complex first, int order, double tolerance, bool trouble)
{
    struct function *f = formula(text);
    struct shape region = rectangle(from, to);
    for (int derivative_free = 0; derivative_free < 2; derivative_free++) {
        struct search s = solve(f, &region, derivative_free);
        if (s.root_count != count || (s.gap_count > 0) != trouble ||
            (count && (s.roots[0].order != order ||
                       !(magnitude(s.roots[0].z - first) <= smaller(tolerance, s.roots[0].error)))))
            fail_msg("%s%s: %zu roots, %zu gaps; first %.17g%+.17gi of order %d with error %g", text,
                     derivative_free ? " without f'" : "", s.root_count, s.gap_count,
                     s.root_count ? creal(s.roots[0].z) : NAN, s.root_count ? cimag(s.roots[0].z) : NAN,
                     s.root_count ? s.roots[0].order : 0, s.root_count ? s.roots[0].error : NAN);
        search_free(&s);
    }
    function_free(f);
}

TEST(multiple_roots_in_rounding_noise)
{
    expect("1-cos(z)", -1 - I, 1 + I, 1, 0, 2, 1e-13, false);
    expect("z-sin(z)", -1 - I, 2 + I, 1, 0, 3, 1e-13, false);
    expect("z^3-3*z^2+3*z-1", -I, 3 + I, 1, 1, 3, 1e-12, false);
    expect("z^5-5*z^4+10*z^3-10*z^2+5*z-1", -I, 3 + I, 1, 1, 5, 1e-11, false);
    expect("1+cos(z)", 0, 100, 16, PI, 2, 1e-12, false);
    expect("(z-0.3)^25", -1 - I, 1 + I, 1, 0.3, 25, 1e-14, false);
    expect("(z-0.3)^33", -1 - I, 1 + I, 1, 0.3, 33, 1e-14, false);
    expect("exp(z)-1-z-z^2/2", -1 - I, 1 + I, 1, 0, 3, 1e-12, false);
}

TEST(near_misses)
{
    expect("(z-0.3)/(z-0.3000001)", -1 - I, 1 + I, 1, 0.3, 1, 1e-15, false);
    expect("(z-1)*(z-1.00000001)", -I, 2 + I, 2, 1, 1, 1e-15, false);
    expect("z^20-1e-20", -1 - I, 1 + I, 20, -0.1, 1, 1e-15, false);
    expect("exp(z)-1.000000001", -1 - I, 1 + I, 1, log1p(1e-9), 1, 1e-15, false);
    expect("tan(z)-z", 1 - I, 50 + I, 15, 4.493409457909064, 1, 1e-14, false);
}

TEST(poles_that_cancel_their_roots_from_afar)
{
    expect("1/(z-1)^8-1", -10 - 10 * I, 10 + 10 * I, 8, 0, 1, 1e-15, false);
    expect("1-z^-30", -99 - 99 * I, 99 + 99 * I, 30, -1, 1, 1e-15, false);
    expect("1-1e-20*cot(z)^4", -1 - I, 1 + I, 4, -atan(1e-5), 1, 1e-19, false);
    expect("1+1e-12/(0.3-z)", -1 - I, 1 + I, 1, 0.3 + 1e-12, 1, 1e-15, false);
}

TEST(removable_singularities)
{
    expect("sin(z)/z", -4 - I, 4 + I, 2, -PI, 1, 1e-15, false);
    expect("(z^2-1)/(z-1)", -2 - I, 2 + I, 1, -1, 1, 1e-15, false);
    expect("(exp(z)-1)/z", -1, 1, 0, 0, 0, 0, false);
    expect("sin(sqrt(z))/sqrt(z)", -20 - I, 20 + I, 1, PI * PI, 1, 1e-14, false);
}

TEST(odd_regions)
{
    expect("sin(z)", 0, 1000, 319, 0, 1, 1e-15, false);
    expect("sinh(z)", 0, 10 * I, 4, 0, 1, 1e-15, false);
    expect("z-2", 2, 2, 1, 2, 1, 1e-15, false);
    expect("z", 0, 0, 1, 0, 1, 1e-15, false);
    expect("z^2-4e200", -1e101 - 1e101 * I, 1e101 + 1e101 * I, 2, -2e100, 1, 1e85, false);
    expect("z-3e-200", -1e-199 - 1e-199 * I, 1e-199 + 1e-199 * I, 1, 3e-200, 1, 1e-214, false);
    expect("(z-1)*(z-1e9)", -1e12 - 1e12 * I, 1e12 + 1e12 * I, 2, 1, 1, 1e-13, false);
    expect("sin(z)", 1e9 - I, 1e9 + 3 + I, 1, 1000000002.5641972, 1, 1e-6, false);
}

TEST(parts_that_overflow)
{
    expect("exp(z)-2", -1 - I, 900 + I, 1, LOG_2, 1, 1e-15, false);
    expect("exp(-z^2)*(z-1)", -40 - I, 40 + I, 1, 1, 1, 1e-15, false);
    expect("besselj(900,z)/besselj(900,2)-1", 1.9 - 0.001 * I, 2.1 + 0.001 * I, 1, 2, 1, 1e-13, false);
    expect("gamma(z+1)/gamma(z)-500", 400 - I, 600 + I, 1, 500, 1, 1e-8, false);
}

TEST(cuts)
{
    expect("sqrt(z)-1", -2 - 2 * I, 2 + 2 * I, 1, 1, 1, 1e-15, false);
    expect("sqrt(z)+1", -2 - 2 * I, 2 + 2 * I, 0, 0, 0, 0, false);
    expect("sqrt(z-0.1)*sqrt(z+0.1)-1", -2 - 2 * I, 2 + 2 * I, 1, sqrt(1.01), 1, 1e-15, false);
    expect("log(z)", -1, 3, 1, 1, 1, 1e-15, false);
    expect("log(z)-1", 1e-3 - I, 4 + I, 1, exp(1), 1, 1e-15, false);
    expect("sqrt(z)^2+1", -2 - 2 * I, 2 + 2 * I, 1, -1, 1, 1e-15, false);
    expect("sqrt(1-cos(z))-0.5", -3 - 3 * I, 3 + 3 * I, 2, -acos(0.75), 1, 1e-15, false);
    expect("sqrt(sin(z))-0.5", -50 - I, 50 + I, 31, -15 * PI - asin(0.25), 1, 1e-13, false);
    expect("lambertw(z)-(-0.4+1.2i)", -4 - 4 * I, 4 + 4 * I, 1, (-0.4 + 1.2 * I) * cexp(-0.4 + 1.2 * I), 1,
           1e-14, false);
    expect("lambertw(z)-(-1.5+1.2i)", -4 - 4 * I, 4 + 4 * I, 0, 0, 0, 0, false);
    expect("loggamma(z)", -3.3 - I, 3 + I, 2, 1, 1, 1e-13, false);
    expect("1+1e-11/cos(sqrt(z))", -0.5 - I, 3 + I, 1, pow(acos(-1e-11), 2), 1, 1e-14, false);
    expect("sqrt(z)-1e-100", -1e-199 - 1e-199 * I, 1e-199 + 1e-199 * I, 1, 1e-200, 1, 1e-214, false);
}

TEST(roots_beside_branch_points)
{
    const double complex from = -3 - 3 * I, to = 3 + 3 * I;
    expect("sqrt(z^2-2)", from, to, 2, -sqrt(2), 1, 1e-15, false);
    expect("z*log(z)", from, to, 2, 0, 1, 1e-30, false);
    expect("cos(sqrt(z))-1", from, to, 1, 0, 1, 1e-15, false);
    expect("besselj(2.5,z)", from, to, 1, 0, 1, 1e-30, false);
    expect("sqrt(z-1)-1e-7", from, to, 1, 1 + 1e-14, 1, 1e-15, false);
    expect("sqrt(z-1)+1e-9", from, to, 0, 0, 0, 0, false);
    expect("sqrt(z^2-2)+1e-9", from, to, 0, 0, 0, 0, false);
    expect("z/sqrt(z)+1e-15", from, to, 0, 0, 0, 0, false);
    expect("exp(1e-69*(sqrt(z-0.3)+0.2))-1", from, to, 0, 0, 0, 0, false);
    expect("1-1e-4/sqrt(z-1)", from, to, 1, 1 + 1e-8, 1, 1e-15, false);
    expect("log(z)+100", from, to, 1, exp(-100), 1, 1e-50, false);
    expect("1/log(z-1)+0.01", from, to, 1, 1, 1, 1e-15, false);
    expect("1/log(z-1)-0.01", from, to, 0, 0, 0, 0, false);
    expect("(sqrt(z-1)-1e-6)*(sqrt(z-1)-2e-6)", from, to, 2, 1 + 1e-12, 1, 1e-15, false);
}

TEST(trouble_is_admitted_and_true_roots_kept)
{
    expect("exp(1/z)*(z-0.5)", -1 - I, 1 + I, 1, 0.5, 1, 1e-15, true);
    expect("(z-2)*exp(1/z)", -1, 3, 1, 2, 1, 1e-15, true);
    expect("0*z", -1 - I, 1 + I, 0, 0, 0, 0, true);
}

TEST(endless_roots_leave_one_small_gap)
{
    struct function *f = formula("sin(1/z)");
    struct shape region = rectangle(-1 - I, 1 + I);
    struct search s = solve(f, &region, false);
    assert_true(s.gap_count == 1 && s.root_count > 100);
    assert_true(s.evaluations < WORK_BASE / 10);
    for (size_t i = 0; i < s.root_count; i++)
        assert_near(s.roots[i].z, 1 / (PI * rint(creal(1 / s.roots[i].z) / PI)), s.roots[i].error);
    for (size_t i = 0; i < s.gap_count; i++)
        assert_true(magnitude(box_centre(s.gaps[i].box)) + magnitude(box_half(s.gaps[i].box)) < 0.1);
    search_free(&s);
    function_free(f);
}

/* The derivative against a difference, and the value against the C library's, for every built-in function. */
TEST(automatic_differentiation)
{
    const double complex z = CMPLX(0.7, 0.4);
    const struct {
        const char *text;
        double complex value;
    } cases[] = {{"exp(z)", cexp(z)},
                 {"log(z)", clog(z)},
                 {"sqrt(z)", csqrt(z)},
                 {"sin(z)", csin(z)},
                 {"cos(z)", ccos(z)},
                 {"tan(z)", ctan(z)},
                 {"cot(z)", 1 / ctan(z)},
                 {"sec(z)", 1 / ccos(z)},
                 {"csc(z)", 1 / csin(z)},
                 {"sinh(z)", csinh(z)},
                 {"cosh(z)", ccosh(z)},
                 {"tanh(z)", ctanh(z)},
                 {"coth(z)", 1 / ctanh(z)},
                 {"sech(z)", 1 / ccosh(z)},
                 {"csch(z)", 1 / csinh(z)},
                 {"asin(z)", casin(z)},
                 {"acos(z)", cacos(z)},
                 {"atan(z)", catan(z)},
                 {"asinh(z)", casinh(z)},
                 {"acosh(-z)", cacosh(-z)},
                 {"atanh(z)", catanh(z)},
                 {"acot(z)", catan(1 / z)},
                 {"asec(z)", cacos(1 / z)},
                 {"acsc(z)", casin(1 / z)},
                 {"acoth(z)", catanh(1 / z)},
                 {"asech(z)", cacosh(1 / z)},
                 {"acsch(z)", casinh(1 / z)},
                 {"z^z", cpow(z, z)},
                 {"2**-z", cpow(2, -z)},
                 {"-z^2", -z * z},
                 {"z^-3", 1 / (z * z * z)},
                 {"z^2^3", cpow(z, 8)},
                 {"1/2*z-3-z/4/5", z / 2 - 3 - z / 20},
                 {"2.5e-3i*z + pi*i", 2.5e-3 * I * z + PI * I},
                 {"sqrt(-4)*z", 2 * I * z},
                 {"besselj(1,z)*bessely(0,z)-besselj(0,z)*bessely(1,z)", 2 / (PI * z)},
                 {"besseli(2,z)*besselk(3,z)+besseli(3,z)*besselk(2,z)", 1 / z},
                 {"hankel1(1,z)*hankel2(0,z)-hankel1(0,z)*hankel2(1,z)", -4 * I / (PI * z)}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        struct function *f = formula(cases[i].text);
        struct sample s[3];
        f->type->evaluate(f, &(struct chart){.turn = 1}, 3, (double complex[]){z, z + 1e-5, z - 1e-5},
                          WANT_SLOPE, s);
        assert_near(s[0].f, cases[i].value, 1e-13);
        assert_near(s[0].df, (s[1].f - s[2].f) / 2e-5, 1e-7);
        function_free(f);
    }
}

RUN(cmocka_unit_test(random_rational_functions), cmocka_unit_test(multiple_roots_in_rounding_noise),
    cmocka_unit_test(near_misses), cmocka_unit_test(poles_that_cancel_their_roots_from_afar),
    cmocka_unit_test(removable_singularities), cmocka_unit_test(odd_regions),
    cmocka_unit_test(parts_that_overflow), cmocka_unit_test(cuts),
    cmocka_unit_test(roots_beside_branch_points), cmocka_unit_test(trouble_is_admitted_and_true_roots_kept),
    cmocka_unit_test(endless_roots_leave_one_small_gap), cmocka_unit_test(automatic_differentiation))
