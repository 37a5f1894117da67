/* The closed form of a step-index fiber's fields against the general one, which fields.c checks. */
#include "guide/layered/modes/polarisation.h"
#include "guide/layered/modes/power.h"
#include "random_fiber.h"

#define RADII 12

static long compared;

static bool agree(double rough, double exact, double tolerance)
{
    return isnan(exact) ? isnan(rough) : fabs(rough - exact) <= tolerance * fabs(exact);
}

/* The largest difference at some radii, once the two have one size and phase, over the largest field. */
static double field_distance(const struct layered_mode *rough, const struct layered_mode *exact)
{
    double complex f[2][RADII + 2][FIELD_COMPONENTS], along = 0;
    double a = stack_radius(&exact->stack), square = 0, worst = 0;
    for (int i = 0; i < RADII + 2; i++) {
        double r = i % 2 ? a * uniform(0, 1) : a + log_uniform(1e-3, 3) / magnitude(exact->gamma[1]);
        for (int which = 0; which < 2; which++)
            if (i < RADII)
                layered_field(which ? exact : rough, i ? r : 0, f[which][i]);
            else
                mode_interface_field(which ? exact : rough, 0, i > RADII, f[which][i]);
        for (int c = 0; c < FIELD_COMPONENTS; c++) {
            along += conj(f[0][i][c]) * f[1][i][c];
            square += norm2(f[0][i][c]);
        }
    }
    for (int i = 0; i < RADII + 2; i++)
        for (int c = 0; c < FIELD_COMPONENTS; c++)
            worst += norm2(f[0][i][c] - f[1][i][c] * square / along);
    return sqrt(worst / square);
}

static void one_rod(struct trial *t)
{
    static struct layered_mode rough, exact;
    static struct shape region;
    t->fiber = random_step_fiber();
    t->fiber.m *= pick(4) ? 1 : -1;
    if (t->number % 3 == 0) {
        region = random_region(&t->fiber);
        t->region = &region;
    } else if (!stack_check_guided(&t->fiber, &(struct complaint){0})) {
        return;
    }
    const struct search *s = trial_solve(t, NULL, t->region, false);
    for (size_t i = 0; s && i < s->root_count; i++) {
        const struct root *root = &s->roots[i];
        if (root->order > 1 || !layered_open_roughly(&rough, stack_of(s->function), s->function, root) ||
            !rough.is_rough_rod || !layered_open(&exact, stack_of(s->function), s->function, root))
            continue;
        struct power p = layered_power(&rough), q = layered_power(&exact);
        compared++;
        trial_expect(t, field_distance(&rough, &exact) < 1e-8, "the fields");
        trial_expect(t, mode_family(&rough) == mode_family(&exact), "the family");
        trial_expect(t, agree(p.area, q.area, 1e-7) && agree(p.diameter, q.diameter, 1e-7),
                     "the area and the diameter");
        trial_expect(t, agree(p.core_fraction, q.core_fraction, 1e-7 * larger(fabs(q.core_fraction), 1)),
                     "the core's share of the power");
    }
}

TEST(the_closed_form_has_the_same_fields)
{
    run_trials("closed forms of rods", case_count(1000), one_rod);
    assert_true(compared > case_count(1000) / 2);
}

RUN(cmocka_unit_test(the_closed_form_has_the_same_fields))
