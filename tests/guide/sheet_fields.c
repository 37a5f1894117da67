/* An interface with a conducting sheet s against a film of thickness d → 0, whose ε is is/(kd). */
#include "guide/layered/relation/layered_fields.h"
#include "support.h"

#define THIN 1e-7
#define K 2.0

static const double complex sheet[] = {0.3 + 0.8 * I, 0.1 - 0.5 * I};

/* Two layers, with a sheet or a thin film outside each. The ε of the first is the unknown. */
static struct stack two_layers(int geometry, enum polarisation polarisation, bool as_films)
{
    struct stack s = {&geometries[geometry],
                      PERMITTIVITY,
                      .m = geometry != SLAB,
                      .k = K,
                      .beta = geometry == SPHERE ? 0 : 2.5,
                      .polarisation = polarisation};
    double r = 0;
    if (geometry == SLAB)
        s.layer[s.layers++] = (struct layer){0, 0, {1.3, 1}};
    s.target = s.layers;
    for (int i = 0; i < 2; i++) {
        s.layer[s.layers++] = (struct layer){r += 0.7, 0.7, {4 - 2 * i, 1}, as_films ? 0 : sheet[i]};
        if (as_films)
            s.layer[s.layers++] = (struct layer){r += THIN, THIN, {I * sheet[i] / (K * THIN), 1}};
    }
    s.layer[s.layers] = (struct layer){INFINITY, 0, {1, 1}};
    return s;
}

static void compare_fields(const struct layered_mode *a, const struct layered_mode *b)
{
    double complex f[FIELD_COMPONENTS], g[FIELD_COMPONENTS], along = 0, size = 0;
    for (int i = 0; i < 6; i++) {
        layered_field(a, 0.2 + 0.3 * i + 0.01, f);
        layered_field(b, 0.2 + 0.3 * i + 0.01, g);
        for (int c = 0; c < FIELD_COMPONENTS && i == 0; c++) {
            along += conj(g[c]) * f[c];
            size += norm2(g[c]);
        }
        for (int c = 0; c < FIELD_COMPONENTS; c++)
            assert_near(f[c], along / size * g[c], 1e-4);
    }
}

TEST(a_sheet_is_a_thin_film)
{
    static const int kinds[][2] = {{CYLINDER, BOTH_POLARISATIONS},
                                   {SLAB, ONLY_TE},
                                   {SLAB, ONLY_TM},
                                   {SPHERE, ONLY_TE},
                                   {SPHERE, ONLY_TM}};
    static struct layered_mode modes[2];
    struct shape region = rectangle(0.5 - 9 * I, 40 + 9 * I);
    for (size_t i = 0; i < COUNT(kinds); i++) {
        struct function *f[2];
        struct search s[2];
        for (int films = 0; films < 2; films++) {
            struct stack stack = two_layers(kinds[i][0], (enum polarisation)kinds[i][1], films);
            s[films] = solve(f[films] = stack_function(&stack), &region, false);
        }
        assert_true(s[0].root_count > 0 && s[0].root_count == s[1].root_count);
        for (size_t r = 0; r < s[0].root_count; r++) {
            assert_near(s[0].roots[r].z, s[1].roots[r].z, 1e-4);
            for (int films = 0; films < 2; films++)
                assert_true(layered_open(&modes[films], stack_of(f[films]), f[films], &s[films].roots[r]));
            compare_fields(&modes[0], &modes[1]);
        }
        for (int films = 0; films < 2; films++) {
            search_free(&s[films]);
            function_free(f[films]);
        }
    }
    layered_free(&modes[0]);
    layered_free(&modes[1]);
}

RUN(cmocka_unit_test(a_sheet_is_a_thin_film))
