/*
 * Graded media against staircases of uniform layers, which Arb vouches for, and against Maxwell's equations.
 */
#include "guide/layered/relation/layered_fields.h"
#include "random_structure.h"

static struct shape_of_profile {
    double complex base, height;
    double radius, power, centre;
} profile;

static double complex profile_at(double r)
{
    double x = r / profile.radius;
    return profile.base + profile.height * (profile.centre > 0 ? exp(-power((x - profile.centre) / 0.3, 2))
                                                               : 1 - pow(x, profile.power));
}

static void source(const void *context, double r, double complex value[CHANNELS])
{
    (void)context;
    value[CHANNEL_EPS] = profile_at(r);
}

/* A graded core, or a graded shell round a uniform one, perhaps with a trench outside. */
static struct stack random_graded(struct grading *grading)
{
    struct complaint complaint;
    double height = pick(2) ? log_uniform(0.005, 0.1) : uniform(0.5, 8), a = log_uniform(0.1, 30),
           V = uniform(3, 16);
    profile = (struct shape_of_profile){2.1, CMPLX(height, pick(2) * uniform(-0.1, 0.3) * height), a,
                                        2 * (1 + pick(3)), pick(2) * uniform(0.1, 0.7)};
    struct stack f = step_fiber(pick(2) ? pick(3) : pick(6), V / (a * sqrt(height)), a, 0, 2.1);
    double from = pick(3) ? 0 : 0.4 * a;
    *grading = (struct grading){.channels = 1};
    assert_true(grading_fit(grading, source, NULL, from, a, &complaint));
    f.layers = 0;
    if (from > 0)
        f.layer[f.layers++] = (struct layer){from, 0, {2.1 + height / 2, 1}};
    f.layer[f.layers++] = (struct layer){a, 0, {profile_at(from), pick(4) ? 1 : 1.1, grading}};
    if (pick(3) == 0)
        f.layer[f.layers++] = (struct layer){1.3 * a, 0, {2.1 - smaller(height, 1) / 2, 1}};
    f.layer[f.layers] = (struct layer){INFINITY, 0, {2.1, 1}};
    return f;
}

static struct stack staircase(const struct stack *f, int steps)
{
    struct stack stairs = *f;
    stairs.layers = -1;
    for (const struct layer *layer = f->layer; layer <= stack_background(f); layer++) {
        double from = layer > f->layer ? layer[-1].radius : 0, width = (layer->radius - from) / steps;
        for (int i = 0; i < steps && layer->medium.grading; i++)
            stairs.layer[++stairs.layers] = (struct layer){
                from + (i + 1) * width, 0, {profile_at(from + (i + 0.5) * width), layer->medium.mu}};
        if (!layer->medium.grading)
            stairs.layer[++stairs.layers] = *layer;
    }
    return stairs;
}

/* The staircase's error goes as the square of its step, so Richardson's extrapolation takes it off. */
static bool has_limit(const struct search *graded, double complex fine, double complex coarse, double scale)
{
    return has_root(graded, fine + (fine - coarse) / 3, 1e-6 * scale + 0.02 * magnitude(fine - coarse));
}

static void check_against_staircases(struct trial *t, const struct search *graded)
{
    struct stack fine = staircase(&t->fiber, 192), coarse = staircase(&t->fiber, 96);
    const struct search *a = trial_solve(t, stack_function(&fine), NULL, false);
    const struct search *b = trial_solve(t, stack_function(&coarse), NULL, false);
    double scale = norm2(t->fiber.k) * magnitude(profile.height);
    for (size_t i = 0; a && b && i < a->root_count && i < b->root_count; i++) {
        bool found = !(creal(a->roots[i].offset) > 1e-3 * scale);
        /* Two close modes, such as a TE and a TM one, may change places between the staircases. */
        for (size_t j = i ? i - 1 : 0; j <= i + 1 && j < b->root_count; j++)
            found |= has_limit(graded, a->roots[i].z, b->roots[j].z, scale);
        trial_expect(t, found, "the limit of staircases");
    }
    size_t clear = 0;
    for (size_t j = 0; j < graded->root_count; j++)
        clear += creal(graded->roots[j].offset) > 1e-3 * scale;
    trial_expect(t, !a || clear <= a->root_count, "no more modes than the staircase");
}

/* The z component of curl H = −ikεE and of curl E = ikμH, and continuity at each station. */
static void check_fields(struct trial *t, const struct function *f, const struct root *root)
{
    static struct layered_mode mode;
    trial_expect(t, layered_open(&mode, &t->fiber, f, root), "the mode has fields");
    int i = !t->fiber.layer[0].medium.grading;
    double peak = 0, worst = 0, h = 1e-6 * profile.radius;
    for (size_t s = 0; s < mode.stations; s++) {
        double r = mode.station[s].radius;
        double complex at[3][FIELD_COMPONENTS];
        if (mode.station[s].medium != i || r < (i ? 0.41 : 0.01) * profile.radius)
            continue;
        mode_fields_in(&mode, i, 3, (double[]){r - h, r, r + h}, at);
        for (int own = E_R; own <= H_R; own += H_R) {
            double complex curl = ((r + h) * at[2][own + 1] - (r - h) * at[0][own + 1]) / (2 * h * r) -
                                  I * t->fiber.m / r * at[1][own];
            double complex other =
                own == E_R ? t->fiber.layer[i].medium.mu * at[1][H_Z] : -profile_at(r) * at[1][E_Z];
            worst = larger(magnitude(curl / (I * t->fiber.k) - other), worst);
        }
        peak = larger(sqrt(intensity(at[1])), peak);
    }
    trial_expect(t, worst <= 1e-6 * peak, "Maxwell's equations");
}

static void graded_trial(struct trial *t)
{
    struct grading grading;
    t->fiber = random_graded(&grading);
    const struct search *s = trial_solve(t, NULL, NULL, t->number % 4 == 3);
    if (s)
        check_against_staircases(t, s);
    if (s && s->root_count)
        check_fields(t, s->function, &s->roots[pick((int)s->root_count)]);
    struct stack beyond = t->fiber;
    beyond.m = (int)stack_highest_order(&beyond) + 1;
    s = trial_solve(t, stack_function(&beyond), NULL, false);
    trial_expect(t, !s || s->root_count == 0, "no mode above the highest order");
    grading_free(&grading);
}

TEST(random_graded_fibers)
{
    run_trials("graded fibers", case_count(1000) / 50, graded_trial);
}

/* A constant that is treated as graded, far out in the plane and at high order, against the closed form. */
TEST(a_level_grading_is_a_rod)
{
    for (int i = 0; i < 12; i++) {
        seed(i);
        struct complaint complaint;
        struct grading grading = {.channels = 1};
        struct stack rod = step_fiber(i % 2 ? pick(3) : pick(60), uniform(10, 30), 1, CMPLX(9, pick(2)), 1),
                     level = rod;
        assert_true(grading_add_line(&grading, 0, 1,
                                     (double complex[]){rod.layer[0].medium.eps, rod.layer[0].medium.eps},
                                     false, &complaint));
        level.layer[0].medium.grading = &grading;
        struct shape far = rectangle(-2e5 - 500 * I, -1.9e5 + 2000 * I);
        struct function *f = stack_function(&rod), *g = stack_function(&level);
        struct search want = solve(f, i % 3 ? NULL : &far, false), got = solve(g, i % 3 ? NULL : &far, false);
        assert_int_equal(got.root_count + 1000 * got.gap_count, want.root_count);
        for (size_t r = 0; r < got.root_count; r++)
            assert_near(got.roots[r].z, want.roots[r].z, got.roots[r].error + want.roots[r].error);
        search_free(&want);
        search_free(&got);
        function_free(f);
        function_free(g);
        grading_free(&grading);
    }
}

RUN(cmocka_unit_test(random_graded_fibers), cmocka_unit_test(a_level_grading_is_a_rod))
