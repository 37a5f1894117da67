/* Graded slabs, bends, spheres and uniaxial fibers, in each unknown, against staircases of uniform layers. */
#include "random_structure.h"

static struct {
    double complex height, axial_height; /* the second is 0 in an isotropic layer */
    double from, width, centre;
} bump;

static void source(const void *context, double r, double complex value[CHANNELS])
{
    (void)context;
    double shape = exp(-pow(2.5 * ((r - bump.from) / bump.width - bump.centre), 2));
    value[CHANNEL_EPS] = 2.1 + bump.height * shape;
    value[CHANNEL_AXIAL] = bump.axial_height != 0 ? 1.8 + bump.axial_height * shape : 0;
}

static struct medium uniform_at(double r)
{
    double complex value[CHANNELS];
    source(NULL, r, value);
    return (struct medium){value[CHANNEL_EPS], 1, .eps_z = value[CHANNEL_AXIAL]};
}

/* Returns the graded layer. It is a core, or lies on a core or a substrate; and it has a uniform coat. */
static int random_graded(struct stack *s, int geometry, struct grading *grading)
{
    struct complaint complaint;
    bool slab = geometry == SLAB;
    enum unknown unknown =
        geometry == SPHERE ? (pick(2) ? WAVENUMBER : PERMITTIVITY) : (enum unknown)(pick(2) * pick(3));
    *s = (struct stack){&geometries[geometry],
                        unknown,
                        .m = slab ? 0 : (geometry == SPHERE) + pick(4),
                        .k = uniform(1.5, 4),
                        .cut = -PI,
                        .inner_cut = -PI,
                        .polarisation = geometry == CYLINDER ? BOTH_POLARISATIONS : ONLY_TE + pick(2)};
    s->beta = geometry == SPHERE || unknown == BETA_SQUARED ? 0 : pick(2) * uniform(0.2, 1);
    bump.from = slab || pick(2) ? 0 : 0.3;
    bump.width = uniform(0.6, 1.2);
    bump.centre = pick(2) * uniform(0, 1);
    bump.height = CMPLX(uniform(1, 6), pick(2) * uniform(0, 0.3));
    bump.axial_height = geometry != SPHERE && s->polarisation != ONLY_TE && pick(3) ? uniform(0.5, 6) : 0;
    if (slab || bump.from > 0)
        s->layer[s->layers++] = (struct layer){bump.from, 0, {uniform(1, 2.1), 1}};
    double end = bump.from + bump.width;
    *grading = (struct grading){.channels = bump.axial_height != 0 ? CHANNELS : 1};
    assert_true(grading_fit(grading, source, NULL, bump.from, end, &complaint) &&
                grading_mirror(grading, end + 0.2));
    s->layer[s->layers] = (struct layer){end, bump.width, uniform_at(bump.from)};
    s->layer[s->layers++].medium.grading = grading;
    s->target = s->layers;
    s->layer[s->layers++] = (struct layer){end + 0.2, 0.2, {uniform(1, 4), 1}};
    s->layer[s->layers] = (struct layer){INFINITY, 0, {uniform(1, 2.1), 1}};
    s->bend = slab && unknown == BETA_SQUARED && pick(3) == 0 ? uniform(3, 20) : 0;
    return s->layers - 2;
}

static struct stack staircase(const struct stack *s, int graded, int steps)
{
    struct stack stairs = *s;
    for (int i = 0; i < steps; i++)
        stairs.layer[graded + i] =
            (struct layer){bump.from + (i + 1) * bump.width / steps, bump.width / steps,
                           uniform_at(bump.from + (i + 0.5) * bump.width / steps)};
    stairs.layers = graded + steps + 1;
    stairs.target = stairs.layers - 1;
    memcpy(&stairs.layer[stairs.target], &s->layer[graded + 1], 2 * sizeof *s->layer);
    return stairs;
}

static const struct root *nearest_root(const struct search *s, double complex z)
{
    const struct root *nearest = s->roots;
    for (size_t i = 1; i < s->root_count; i++)
        nearest = magnitude(s->roots[i].z - z) < magnitude(nearest->z - z) ? &s->roots[i] : nearest;
    return nearest;
}

/* The staircase's error goes as the square of its step, so Richardson's extrapolation takes it off. */
static bool is_limit(const struct search *own, const struct search *coarse, const struct search *fine,
                     const struct shape *region, double edge)
{
    bool all = true;
    for (size_t i = 0; own && fine && coarse && i < fine->root_count; i++) {
        double complex z = fine->roots[i].z,
                       moved = coarse->root_count ? z - nearest_root(coarse, z)->z : NAN;
        all &= !shape_holds(region, z, -edge) ||
               has_root(own, z + moved / 3, 1e-7 * magnitude(z) + 0.03 * magnitude(moved));
    }
    return all;
}

static void one_graded(struct trial *t)
{
    static struct shape region;
    struct grading grading;
    int graded = random_graded(&t->fiber, (int)(t->number % 3), &grading);
    double k2 = norm2(t->fiber.k);
    region = t->fiber.unknown == WAVENUMBER     ? rectangle(CMPLX(1.1, -0.6), CMPLX(4, 0.1))
             : t->fiber.unknown == PERMITTIVITY ? rectangle(CMPLX(0.5, -10), CMPLX(60, 2))
                                                : rectangle(k2 * CMPLX(2.2, -0.1), k2 * CMPLX(9, 0.5));
    t->region = &region;
    const struct search *own = trial_solve(t, function_of(t->fiber, false), &region, false),
                        *fine = trial_solve(t, function_of(staircase(&t->fiber, graded, 96), false), &region,
                                            false),
                        *coarse = trial_solve(t, function_of(staircase(&t->fiber, graded, 48), false),
                                              &region, false);
    double edge = 0.01 * magnitude(box_half(region.box));
    if (!is_limit(own, coarse, fine, &region, edge)) { /* the term in the square may happen to be tiny */
        struct function *finest = function_of(staircase(&t->fiber, graded, 192), false);
        trial_expect(t, is_limit(own, fine, trial_solve(t, finest, &region, false), &region, edge),
                     "the limit of staircases");
    }
    for (size_t i = 0; own && fine && i < own->root_count; i++)
        trial_expect(t,
                     !shape_holds(&region, own->roots[i].z, -edge) || has_root(fine, own->roots[i].z, edge),
                     "no more roots than the staircase");
    grading_free(&grading);
}

TEST(random_graded_stacks)
{
    run_trials("graded films and spheres", case_count(1000) / 25, one_graded);
}

RUN(cmocka_unit_test(random_graded_stacks))
