/* Bent slabs: against Arb's Bessel functions of complex order, and against the straight slab. */
#include "oracle.h"
#include "random_structure.h"

/*
 * Films on a substrate, perhaps with loss, a metal, a crystal or a sheet. Half have nothing but their
 * radiation.
 */
static struct stack random_bend(void)
{
    double contrast = log_uniform(0.05, 8), cladding = uniform(1, 3);
    bool plain = pick(2);
    struct stack s = {
        &geometries[SLAB],    BETA_SQUARED, -1, .k = uniform(2, 8), .polarisation = ONLY_TE + pick(2),
        .layers = 1 + pick(4)};
    for (int i = 0; i <= s.layers; i++) {
        bool film = i > 0 && i < s.layers;
        double thickness = film ? uniform(0.5, 4) / (creal(s.k) * sqrt(contrast)) : 0;
        double complex eps = cladding + contrast * (film ? uniform(i == 1 ? 0.7 : -0.1, 1)
                                                    : i == 0 && s.layers == 1 ? 1
                                                                              : pick(2) * uniform(0, 0.2));
        s.layer[i] = (struct layer){(i ? s.layer[i - 1].radius : 0) + thickness, thickness, {eps, 1}};
        if (plain)
            continue;
        struct medium *m = &s.layer[i].medium;
        m->eps = pick(10) ? eps + I * pick(2) * log_uniform(1e-14, 0.01) : CMPLX(-log_uniform(5, 30), 0.5);
        m->eps_z = s.polarisation == ONLY_TM && pick(4) == 0 ? m->eps * uniform(0.7, 1.4) : 0;
        m->mu = pick(8) ? 1 : uniform(0.9, 1.1);
        s.layer[i].sheet =
            i < s.layers && pick(6) == 0 ? CMPLX(log_uniform(1e-9, 0.01), uniform(-0.03, 0.03)) : 0;
    }
    s.layer[s.layers].radius = INFINITY;
    s.bend = stack_radius(&s) + log_uniform(2, 300) / (creal(s.k) * sqrt(cladding + contrast));
    return s;
}

static void against_arb(struct trial *t, const struct search *found)
{
    const struct root *root = &found->roots[pick(2) ? 0 : pick((int)found->root_count)];
    double complex in_z, in_log;
    oracle_distance(found->function, root, &in_z, &in_log);
    if (!(magnitude(in_z) <= root->error))
        printf("root %.17g%+.17gi is off by %g, with error %g\n", creal(root->z), cimag(root->z),
               magnitude(in_z), root->error);
    trial_expect(t, magnitude(in_z) <= root->error, "a root is within its error of Arb's");
    if (fabs(cimag(root->z)) > 1e7 * root->error || fabs(cimag(root->z)) < 1e-90 * creal(root->z))
        return;
    double loss = oracle_imaginary_part(found->function, root);
    if (!(fabs(cimag(root->z) / loss - 1) < 1e-6))
        printf("root %.17g%+.17gi should have the imaginary part %.10g\n", creal(root->z), cimag(root->z),
               loss);
    trial_expect(t, fabs(cimag(root->z) / loss - 1) < 1e-6, "a tiny loss has six digits");
}

/* A region and its two halves hold the same roots, with or without the derivative. */
static void one_bend(struct trial *t)
{
    static struct shape region;
    t->fiber = random_bend();
    double top = 0, k2 = norm2(t->fiber.k);
    for (int i = 0; i <= t->fiber.layers; i++)
        top = larger(1.1 * k2 * stack_densest(&t->fiber, i), top);
    top = larger(top, k2);
    region = rectangle(CMPLX(top * (pick(8) ? uniform(0.3, 0.8) : -0.1), -0.001 * top),
                       CMPLX(top, top * log_uniform(0.001, 0.2)));
    t->region = &region;
    const struct search *own = trial_solve(t, NULL, &region, false);
    if (own && own->root_count)
        against_arb(t, own);
    struct shape part = region;
    part.box.lo += uniform(0.2, 0.8) * creal(region.box.hi - region.box.lo);
    const struct search *right = trial_solve(t, NULL, &part, t->number % 3 == 0);
    size_t count = 0;
    for (size_t i = 0; own && right && i < own->root_count; i++)
        if (creal(own->roots[i].z) >= creal(part.box.lo)) {
            trial_expect(t, has_root(right, own->roots[i].z, 4 * own->roots[i].error),
                         "a part of the region has the same roots");
            count++;
        }
    trial_expect(t, !own || !right || count == right->root_count, "a part of the region has no others");
}

TEST(random_bends)
{
    run_trials("bends", case_count(1000) / 25, one_bend);
}

/*
 * In a wide bend β is the straight slab's, moved by a share c/R that depends on where the mode's centre is,
 * and by O(1/R²). Two radii take off the first.
 */
static void one_wide_bend(struct trial *t)
{
    struct stack straight = t->fiber = random_bend();
    straight.bend = 0;
    straight.cut = straight.inner_cut = -PI;
    const struct search *own =
        straight.layers > 1 ? trial_solve(t, function_of(straight, true), NULL, false) : NULL;
    if (!own || !own->root_count || creal(own->roots->offset) < 0.005 * creal(own->roots->z) ||
        fabs(cimag(own->roots->z)) > 0.1 * creal(own->roots->offset))
        return;
    double complex z = own->roots->z, bent[2];
    double width = stack_radius(&straight) + 1 / sqrt(creal(own->roots->offset)),
           share = log_uniform(1e-6, 1e-5);
    for (int twice = 0; twice < 2; twice++) {
        struct shape near = disc(z, 8 * share * magnitude(z));
        t->fiber.bend = (1 + twice) * width / share;
        const struct search *found =
            magnitude(t->fiber.k) * t->fiber.bend < 1e7 ? trial_solve(t, NULL, &near, false) : NULL;
        if (!found || found->root_count != 1) {
            trial_expect(t, !found || found->root_count, "a wide bend has the straight slab's mode");
            return;
        }
        bent[twice] = found->roots->z;
    }
    double gap =
        creal(own->roots->offset); /* the second order goes as one over the distance to the next mode */
    for (size_t i = 1; i < own->root_count; i++)
        gap = smaller(magnitude(own->roots[i].z - z), gap);
    trial_expect(t, magnitude(2 * bent[1] - bent[0] - z) < 10 * share * share * norm2(z) / gap,
                 "a wide bend is a straight slab");
}

TEST(wide_bends)
{
    run_trials("wide bends", case_count(1000) / 10, one_wide_bend);
}

/*
 * The cover's Hankel function is a difference of two others here, and the probes may by chance show little of
 * its noise.
 */
TEST(a_tight_bend_has_an_honest_error)
{
    const double d = 0.65138659542513111;
    struct stack s = {&geometries[SLAB],
                      BETA_SQUARED,
                      -1,
                      .k = 2.2237949299445523,
                      .polarisation = ONLY_TM,
                      .layers = 2,
                      .layer = {{0, 0, {3.6028435783663726, 1}},
                                {d, d, {7.4599425780495778, 1}},
                                {INFINITY, 0, {2.8039729178093333, 1}}}};
    struct shape region = rectangle(CMPLX(13.940160772111959, -0.040580523121641135),
                                    CMPLX(40.580523121641136, 3.5200477288871044));
    for (int i = 0; i < 50; i++) {
        double complex in_z, in_log;
        s.bend = 1.5439859275393619 + 0.001 * i;
        struct function *f = stack_function(&s);
        struct search found = solve(f, &region, false);
        assert_int_equal(found.root_count, 1);
        oracle_distance(f, found.roots, &in_z, &in_log);
        assert_near(in_z, 0, found.roots->error / 2);
        search_free(&found);
        function_free(f);
    }
}

RUN(cmocka_unit_test(a_tight_bend_has_an_honest_error), cmocka_unit_test(random_bends),
    cmocka_unit_test(wide_bends))
