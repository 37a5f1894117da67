/* What must hold for any fiber. `make soak` runs the same tests on many more cases. */
#include "oracle.h"
#include "random_fiber.h"

#define ORACLE_EVERY 8 /* cases; Arb takes far longer than the search */

static bool same_root(const struct root *a, struct root b, double scale, bool conjugate)
{
    double complex z = (conjugate ? conj(b.z) : b.z) * scale,
                   t = (conjugate ? conj(b.log_offset) : b.log_offset) + log(scale);
    /* Changing the parameters rounds them, which moves a root more than its error if it is sensitive. */
    return a->order == b.order &&
           magnitude(a->z - z) <= 1e-9 * magnitude(z) + 1e3 * (a->error + b.error * scale) &&
           magnitude(a->log_offset - t) <= 1e-5 * (1 + magnitude(t)) + 1e3 * (a->log_error + b.log_error);
}

static bool holds_root(const struct search *s, struct root root, double scale, bool conjugate)
{
    for (size_t i = 0; i < s->root_count; i++)
        if (same_root(&s->roots[i], root, scale, conjugate))
            return true;
    return false;
}

/* Within its error of the cut, a root may be found on either side. */
static bool is_on_cut(const struct search *s, const struct root *root)
{
    return unfolds(s->function) &&
           fabs(fabs(cimag(root->log_offset) - s->function->domain.cut.angle - PI) - PI) <= root->log_error;
}

static size_t off_the_cut(const struct search *s, const struct shape *region)
{
    size_t count = 0;
    for (size_t i = 0; i < s->root_count; i++)
        count += !region || !is_on_cut(s, &s->roots[i]);
    return count;
}

static void expect_same(struct trial *t, const struct search *other, double scale, bool conjugate,
                        const char *property)
{
    const struct search *first = &t->searches[0];
    bool same = !other || off_the_cut(other, t->region) == off_the_cut(first, t->region);
    for (size_t i = 0; other && i < other->root_count && same; i++)
        same = holds_root(first, other->roots[i], scale, conjugate) ||
               (t->region && is_on_cut(other, &other->roots[i]));
    trial_expect(t, same, property);
}

static void expect_same_modes(struct trial *t, const struct stack *f, double scale, bool conjugate,
                              const char *property)
{
    expect_same(t, trial_solve(t, stack_function(f), t->region, false), scale, conjugate, property);
}

static void check_symmetries(struct trial *t)
{
    struct stack f = t->fiber;
    f.m = -f.m;
    expect_same_modes(t, &f, 1, false, "m -> -m");
    for (int i = 0; i <= f.layers; i++)
        f.layer[i] = (struct layer){f.layer[i].radius, 0, {f.layer[i].medium.mu, f.layer[i].medium.eps}};
    expect_same_modes(t, &f, 1, false, "swapping eps and mu");
    if (t->region)
        return;
    f = t->fiber;
    for (int i = 0; i <= f.layers; i++)
        f.layer[i] =
            (struct layer){f.layer[i].radius, 0, {conj(f.layer[i].medium.eps), conj(f.layer[i].medium.mu)}};
    expect_same_modes(t, &f, 1, true, "conjugate materials");
    double unit = log_uniform(1e-9, 1e9);
    f = t->fiber;
    f.k /= unit;
    for (int i = 0; i < f.layers; i++)
        f.layer[i].radius *= unit;
    expect_same_modes(t, &f, unit * unit, false, "a change of unit");
}

/* The bounds on where modes can be are estimates, so look well past them. */
static void check_bounds(struct trial *t)
{
    struct function *wider = stack_function(&t->fiber);
    wider->domain.unfolding.sector += t->number % 2 ? 4 : 0; /* otherwise flat charts cover the rest */
    wider->domain.half_plane.reach *= exp(4);
    wider->domain.unfolding.near -= 30;
    static struct function_type without_circles; /* so that subdivision finds every root itself */
    without_circles = *wider->type;
    without_circles.pole = NULL;
    wider->type = &without_circles;
    expect_same(t, trial_solve(t, wider, NULL, false), 1, false, "a wider search without circles");
    struct stack f = t->fiber;
    double highest = stack_highest_order(&f);
    f.m = (int)smaller(highest, 1e6) + 1 + pick(2) * pick(8);
    const struct search *beyond = f.m < 3000 ? trial_solve(t, stack_function(&f), NULL, false) : NULL;
    trial_expect(t, !beyond || beyond->root_count == 0, "no mode above the highest order");
}

static void check_split_layer(struct trial *t)
{
    struct stack f = t->fiber;
    int i = pick(f.layers + 1);
    double inner = i ? f.layer[i - 1].radius : 0, outer = i < f.layers ? f.layer[i].radius : 1.5 * inner;
    memmove(f.layer + i + 1, f.layer + i, (size_t)(++f.layers - i) * sizeof *f.layer);
    f.layer[i].radius = inner + (outer - inner) * uniform(0.2, 0.8);
    /*
     * Past the last interface a growing field is a ratio of huge numbers, so that split is for guided modes.
     */
    if (i + 1 < f.layers || !t->region)
        expect_same_modes(t, &f, 1, false, "dividing a layer in two");
}

static void check_cutoff_count(struct trial *t)
{
    const struct layer *core = t->fiber.layer, *outside = core + 1;
    double ratio = creal(core->medium.eps / outside->medium.eps);
    if (cimag(core->medium.eps) != 0 || cimag(outside->medium.eps) != 0 || core->medium.mu != 1 ||
        outside->medium.mu != 1 || creal(outside->medium.eps) < 0 || ratio < 1)
        return;
    double V = creal(t->fiber.k) * core->radius * sqrt(creal(core->medium.eps - outside->medium.eps));
    size_t expected = 0;
    for (int he = 0; he < 2; he++)
        for (int radial = 1; cutoff_of(t->fiber.m, he, radial, ratio) < V; radial++)
            expected++;
    const struct search *s = &t->searches[0];
    trial_expect(t, s->root_count == expected, "the count from the cutoff conditions");
    for (size_t i = 0; i < s->root_count; i++)
        trial_expect(t, cimag(s->roots[i].z) == 0 && cimag(s->roots[i].log_offset) == 0,
                     "lossless modes are real");
}

static void check_round_trip(struct trial *t, const struct root *root)
{
    struct stack f = t->fiber;
    double theta = f.unknown == BETA_SQUARED ? cimag(root->log_offset) : NAN;
    if (!(theta > -1.5 * PI && theta < PI / 2) || magnitude(root->offset) < 1e-6 * magnitude(root->z))
        return; /* fiber-eps has another sheet, or β alone cannot place this root */
    f.unknown = PERMITTIVITY;
    f.beta = csqrt(root->z);
    double complex eps = f.layer[0].medium.eps;
    double reach = 1e-6 * (1 + magnitude(eps));
    const struct search *s = trial_solve(
        t, stack_function(&f), &(struct shape){SHAPE_ELLIPSE, box_around(eps, reach, reach)}, false);
    trial_expect(t, !s || s->root_count > 0, "fiber-eps returns eps_c");
}

static void check_against_arb(struct trial *t, const struct root *root)
{
    double complex in_z, in_log;
    double log_w2 = creal(root->log_offset) + 2 * log(stack_radius(&t->fiber));
    if ((t->fiber.layers > 1 ? log_w2 < -30 || log_w2 > 9 : creal(root->log_offset) < -400) ||
        root->order > 1)
        return; /* too many bits */
    oracle_distance(t->functions[0], root, &in_z, &in_log);
    if (!(magnitude(in_z) <= root->error))
        printf("root %.17g%+.17gi is off by %g, with error %g\n", creal(root->z), cimag(root->z),
               magnitude(in_z), root->error);
    trial_expect(t, magnitude(in_z) <= root->error, "error bounds the true error");
    if (t->fiber.unknown == BETA_SQUARED)
        trial_expect(t, magnitude(in_log) <= 1e-6 * (1 + magnitude(root->log_offset)) + root->log_error,
                     "log_r and theta are right");
}

static void check_halves(struct trial *t)
{
    const struct search *whole = &t->searches[0];
    struct box box = t->region->box;
    double complex through = box_centre(box);
    bool on_root = whole->root_count && pick(2); /* a closed region keeps a root that is on its edge */
    through = on_root ? whole->roots[pick((int)whole->root_count)].z : through;
    bool wide = pick(2);
    struct shape halves[2] = {
        rectangle(box.lo, wide ? CMPLX(creal(through), cimag(box.hi)) : CMPLX(creal(box.hi), cimag(through))),
        rectangle(wide ? CMPLX(creal(through), cimag(box.lo)) : CMPLX(creal(box.lo), cimag(through)),
                  box.hi)};
    for (int h = 0; h < 2; h++) {
        const struct search *half = trial_solve(t, NULL, &halves[h], false);
        size_t inside = 0;
        for (const struct root *r = whole->roots; half && r < whole->roots + whole->root_count; r++) {
            /*
             * Whether Re k exceeds its error, as a resonance's must, may depend on that error's last digit.
             */
            bool borderline = t->fiber.unknown == WAVENUMBER && creal(r->z) < 4 * r->error;
            if (shape_holds(&halves[h], r->z, 0) && !borderline)
                trial_expect(t, holds_root(half, *r, 1, false), "a half has the whole's roots");
            inside += shape_holds(&halves[h], r->z, 100 * r->error);
        }
        trial_expect(t, !half || half->root_count <= inside, "a half has no others");
    }
}

static void check_all(struct trial *t)
{
    const struct search *s = trial_solve(t, NULL, t->region, false);
    if (!s)
        return;
    if (t->fiber.unknown == BETA_SQUARED) {
        check_symmetries(t);
        if (s->root_count < 40)
            check_split_layer(t);
    }
    if (t->region)
        check_halves(t);
    else
        check_bounds(t);
    if (!t->region && t->fiber.layers == 1)
        check_cutoff_count(t);
    if (t->number % 4 == 1)
        expect_same(t, trial_solve(t, NULL, t->region, true), 1, false, "the derivative-free path");
    const struct root *root = s->root_count ? &s->roots[pick((int)s->root_count)] : NULL;
    if (root && t->fiber.layers == 1)
        check_round_trip(t, root);
    if (root && t->number % ORACLE_EVERY == 0)
        check_against_arb(t, root);
}

static void guided_trial(struct trial *t)
{
    t->fiber = random_step_fiber();
    check_all(t);
}

static void check_in_region(struct trial *t)
{
    struct shape region = random_region(&t->fiber);
    t->region = &region;
    check_all(t);
    t->region = NULL;
}

static void region_trial(struct trial *t)
{
    t->fiber = random_step_fiber();
    t->fiber.m %= 25;
    if (pick(2)) {
        t->fiber.unknown = pick(2) ? PERMITTIVITY : WAVENUMBER;
        t->fiber.k = log_uniform(0.05, 5) / t->fiber.layer[0].radius;
        t->fiber.beta = pick(4) ? t->fiber.k * uniform(0, 3) : 0;
    }
    check_in_region(t);
}

static void layered_trial(struct trial *t)
{
    t->fiber = random_layered_fiber();
    if (pick(3))
        check_all(t);
    else
        check_in_region(t);
}

/* Every root against Arb, the wall's loss to six digits, and the guided modes among those of a rectangle. */
static void conductor_trial(struct trial *t)
{
    t->fiber = random_conductor();
    struct complaint complaint;
    struct shape region = rectangle(CMPLX(-150, -30), CMPLX(200, 31));
    t->region = &region;
    const struct search *s = trial_solve(t, NULL, &region, false);
    size_t guided = 0;
    for (size_t i = 0; s && i < s->root_count; i++) {
        double complex in_z, in_log;
        guided += root_in_half_plane(&s->roots[i]);
        if (creal(s->roots[i].log_offset) < -30)
            continue; /* too many bits */
        oracle_distance(s->function, &s->roots[i], &in_z, &in_log);
        trial_expect(t, magnitude(in_z) <= s->roots[i].error, "error bounds the true error");
        if (creal(t->fiber.k) < 1)
            continue; /* far below cutoff a layered fiber loses digits, as its error says */
        trial_expect(t, s->roots[i].error < 1e-9, "the error is small");
        trial_expect(t, fabs(cimag(in_z)) <= 1e-6 * fabs(cimag(s->roots[i].z)), "the loss has six digits");
    }
    if (s)
        check_symmetries(t);
    t->region = NULL;
    const struct search *all =
        s && stack_check_guided(&t->fiber, &complaint) ? trial_solve(t, NULL, NULL, false) : NULL;
    for (size_t i = 0; all && i < all->root_count; i++)
        guided -= shape_holds(&region, all->roots[i].z, 0);
    trial_expect(t, !all || guided == 0, "the guided modes are those of the rectangle");
}

TEST(conductors)
{
    run_trials("conductors", case_count(1000) / 25, conductor_trial);
}

TEST(guided_modes)
{
    run_trials("guided modes", case_count(1000) * 6 / 10, guided_trial);
}

TEST(regions_for_each_unknown)
{
    run_trials("regions", case_count(1000) * 3 / 10, region_trial);
}

TEST(layered_fibers)
{
    run_trials("layered fibers", case_count(1000) / 10, layered_trial);
}

RUN(cmocka_unit_test(conductors), cmocka_unit_test(guided_modes), cmocka_unit_test(regions_for_each_unknown),
    cmocka_unit_test(layered_fibers))
