/* The nine formulas at points worked out on paper, the tables, and the built-in models against handbook
 * values. */
#include "guide/material/sources.h"
#include "support.h"

static struct material material;
static struct complaint complaint;

static bool parse(const char *yaml)
{
    material_free(&material);
    return material_parse(&material, (const unsigned char *)yaml, strlen(yaml), NULL, &complaint);
}

static double complex eps_at(double wavelength)
{
    double complex eps = NAN;
    assert_true(material_permittivity(&material, wavelength, &eps, &complaint));
    return eps;
}

TEST(the_nine_formulas_at_two_microns)
{
    const struct {
        const char *coefficients;
        double eps;
    } cases[] = {{"0.5 3 1 1 4", 1.5 + 12 / 3.0 - 4 / 12.0},
                 {"0.5 3 1 1 2", 1.5 + 12 / 3.0 + 4 / 2.0},
                 {"2 3 -2 0.5 1", 2 + 0.75 + 1},
                 {"1 3 1 3 1 2 0 2 1 0.25 2", 1 + 6 / 1.0 + 2 / 2.0 + 1},
                 {"1 2 -2 0.125 1", 1.75 * 1.75},
                 {"0.1 0.3 1 0.5 2.75", 1.7 * 1.7},
                 {"1 3.972 15.776784 0.25 0.0625 0.015625", 36},
                 {"0.1 0.15 1 0.05", 4},
                 {"2 3 1 4 1 1", 2 + 1 + 2}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        char yaml[200];
        snprintf(yaml, sizeof yaml,
                 "DATA:\n- type: formula %zu\n  wavelength_range: 1 3\n  coefficients: %s\n", i + 1,
                 cases[i].coefficients);
        assert_true(parse(yaml));
        assert_near(eps_at(2), cases[i].eps, 1e-13);
    }
    assert_true(
        parse("DATA:\n- {type: formula 4, wavelength_range: 0.5 2, coefficients: 2 1 0 0.5 1 0 0 0 0}"));
    assert_near(eps_at(1), 4, 1e-15); /* the absent term would be 0/0 */
}

TEST(tables_invent_no_loss)
{
    assert_true(parse(
        "DATA:\n- type: formula 3\n  wavelength_range: 0.1 9\n  coefficients: 2.25\n"
        "- type: tabulated k\n  data: |\n    1 0.5\n    2 0\n    3 0\n    3 0\n    3.1 2\n    5 1e-9\n"));
    for (int i = 100; i <= 500; i++) {
        double k = cimag(csqrt(eps_at(i / 100.0)));
        assert_true(i >= 200 && i <= 300 ? k == 0 : k > 0 && k <= 2 + 1e-15);
    }
    assert_near(eps_at(1), (1.5 + 0.5 * I) * (1.5 + 0.5 * I), 1e-15);
    double complex eps;
    assert_true(material_caution(&material, 5.01) && !material_caution(&material, 5));
    assert_near(eps_at(5.01), 2.25, 0);
    assert_false(material_permittivity(&material, 9.01, &eps, &complaint));
    assert_non_null(strstr(complaint.text, "0.1 to 9 um"));

    assert_true(parse("DATA:\n- type: tabulated nk\n  data: |\n    1 2 0\n    3 4 2\n"));
    assert_near(eps_at(2), (3 + I) * (3 + I), 1e-14);
    assert_true(parse("DATA:\n- {type: tabulated n, data: 1.5 2}\n"));
    assert_near(eps_at(1.5), 4, 0);
}

TEST(bad_files_name_the_line)
{
    const char *cases[][2] = {{"DATA:\n- type: tabulated n\n  data: |\n    1 2\n    2 x\n", "line 5"},
                              {"DATA:\n- type: tabulated n\n  data: |\n    2 2\n    -1 2\n", "positive"},
                              {"DATA:\n- type: formula 10\n", "line 2"},
                              {"DATA:\n- {type: tabulated k, data: 1 2}\n", "no refractive index"},
                              {"DATA: [\n", "line 2"},
                              {"", "no DATA"},
                              {"[[[[[[[[[[[[[[[[[[[[", "nested"}};
    for (size_t i = 0; i < COUNT(cases); i++)
        if (parse(cases[i][0]) || !strstr(complaint.text, cases[i][1]))
            fail_msg("%s gave '%s'", cases[i][0], complaint.text);
}

TEST(built_in_models)
{
    const struct {
        const char *name;
        double wavelength;
        double complex index;
        double tolerance;
    } cases[] = {{"air", 0.633, 1.00027653, 1e-8},
                 {"silica", 0.5876, 1.45846, 1e-5},
                 {"silica", 1.55, 1.44402, 1e-5},
                 {"germania", 1.55, 1.5871, 1e-4},
                 {"germania-silica:0", 1.55, 1.44402, 1e-5},
                 {"germania-silica:0.035", 1.55, 1.449, 5e-4},
                 {"silicon", 1.55, 3.4777, 1e-4},
                 {"As2S3", 1.55, 2.4373, 1e-4},
                 /* The models against Johnson and Christy's measurements, which they follow loosely. */
                 {"gold", 1.088, 0.27 + 7.15 * I, 0.6},
                 {"silver", 0.6595, 0.05 + 4.483 * I, 0.6}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        material_free(&material);
        assert_true(material_open(&material, cases[i].name, &complaint));
        assert_near(csqrt(eps_at(cases[i].wavelength)), cases[i].index, cases[i].tolerance);
    }
    assert_false(material_open(&material, "germania-silica:1.5", &complaint));
}

/* Each formula's derivative against a central difference of its values. */
TEST(slopes_of_formulas)
{
    for (int number = 1; number <= LORENTZ_DRUDE; number++) {
        struct formula f = {number, {0.5, 0.3, 0.2, 0.15, 0.4, 0.05, 1.5, 0.3, 2, 0.1, 1.2}};
        double complex rise = formula_permittivity(&f, (struct dual){1.7 + 1e-5, 0}).v -
                              formula_permittivity(&f, (struct dual){1.7 - 1e-5, 0}).v;
        assert_near(formula_permittivity(&f, (struct dual){1.7, 1}).d, rise / 2e-5,
                    1e-7 * (1 + magnitude(rise) / 2e-5));
    }
}

/* Rounded samples of a curve whose derivatives are known. */
TEST(a_trend_is_within_its_error)
{
    static double x[2000], y[2000], unit[2000];
    int useful = 0;
    for (long trial = 0; trial < 300; trial++) {
        seed(trial);
        size_t count = (size_t)log_uniform(5, 2000);
        double place = pow(10, -3 - pick(8)), at = uniform(0.6, 2);
        for (size_t i = 0; i < count; i++) {
            x[i] = 0.6 + 1.4 * (double)i / (double)(count - 1);
            y[i] = rint((1.45 + 0.004 / (x[i] * x[i]) - 0.003 * x[i] * x[i]) / place) * place;
            unit[i] = place;
        }
        struct trend t = trend_at(x, y, unit, count, at);
        assert_near(t.derivative[0], -0.008 / pow(at, 3) - 0.006 * at, t.error[0]);
        assert_near(t.derivative[1], 0.024 / pow(at, 4) - 0.006, t.error[1]);
        useful += t.error[1] < 2e-4;
    }
    assert_true(useful > 100);
}

RUN(cmocka_unit_test(slopes_of_formulas), cmocka_unit_test(a_trend_is_within_its_error),
    cmocka_unit_test(the_nine_formulas_at_two_microns), cmocka_unit_test(tables_invent_no_loss),
    cmocka_unit_test(bad_files_name_the_line), cmocka_unit_test(built_in_models))
