/* Sheets and anisotropic media in random stacks: against Arb, and against the plain layers that they are
 * limits of. */
#include "random_structure.h"

#define THIN 1e-7
#define PERIODS 24

static double complex random_sheet(bool lossy)
{
    double size = pick(3) ? log_uniform(0.03, 3) : log_uniform(1e-3, 100);
    return CMPLX(lossy && pick(3) ? size * log_uniform(1e-6, 3) : 0, pick(4) ? size : -size);
}

static bool may_be_anisotropic(const struct stack *s, int i)
{
    bool half_space = i == s->layers || (i == 0 && s->geometry->has_substrate);
    return s->geometry->may_be_anisotropic && s->polarisation != ONLY_TE && !stack_is_conductor(s, i) &&
           !(i == s->target && s->unknown == PERMITTIVITY) && (!half_space || s->geometry->flat);
}

/* Half-spaces have positive ratios. A film may be hyperbolic, and is then lossy so that its roots are apart.
 */
static void add_media(struct stack *s, bool sheets, bool crystals)
{
    bool lossy = stack_loss(s) != LOSSLESS;
    for (int i = 0; i <= s->layers; i++) {
        struct medium *m = &s->layer[i].medium;
        if (sheets && i < s->layers && (i + 1 == s->layers || pick(2)))
            s->layer[i].sheet = random_sheet(lossy);
        if (!crystals || !may_be_anisotropic(s, i) || pick(3) == 0)
            continue;
        bool film = i < s->layers && (i > 0 || !s->geometry->has_substrate);
        m->eps_z =
            creal(m->eps) * (pick(3) ? log_uniform(0.3, 3) : 1 + uniform(-1, 1) * log_uniform(1e-6, 0.1)) +
            I * cimag(m->eps);
        m->eps_z = film && pick(6) == 0 ? -creal(m->eps_z) + I * log_uniform(0.01, 1) : m->eps_z;
    }
}

/* The guided modes are all there are: none lies far beyond the bound, or above the highest order. */
static void check_bounds(struct trial *t)
{
    const struct function *own = t->functions[0];
    struct function *wider = function_of(t->fiber, true);
    wider->domain.half_plane.reach *=
        t->fiber.geometry->hybrid && t->fiber.layers > 1 ? 4 : 30; /* a uniaxial layer is slow far out */
    wider->domain.unfolding.near -= 20;
    if (own->domain.unfolding.sector >= log(own->domain.half_plane.reach))
        wider->domain.unfolding.sector = log(wider->domain.half_plane.reach);
    const struct search *found = trial_solve(t, wider, NULL, false);
    trial_expect(t, !found || found->root_count == t->searches[0].root_count, "no mode beyond the bound");
    struct stack beyond = t->fiber;
    double highest = beyond.geometry->hybrid ? stack_highest_order(&beyond) : INFINITY;
    beyond.m = (int)smaller(highest, MAX_ORDER) + 1;
    found = highest < 2000 ? trial_solve(t, stack_function(&beyond), NULL, false) : NULL;
    trial_expect(t, !found || found->root_count == 0, "no mode above the highest order");
}

static void one_stack(struct trial *t)
{
    int geometry = (int)(t->number % 3), kinds = geometry == SPHERE ? 1 : 1 + pick(3);
    t->fiber = random_structure(geometry, random_unknown(geometry));
    add_media(&t->fiber, kinds & 1, kinds & 2);
    check_structure(t);
    if (!t->region && !t->unresolved)
        check_bounds(t);
}

TEST(sheets_and_crystals_in_any_stack)
{
    run_trials("sheets and crystals", case_count(300), one_stack);
}

/* A dielectric guide with a dense first layer, and no conductor. */
static struct stack plain_guide(bool slab)
{
    struct stack s = {&geometries[slab ? SLAB : CYLINDER],
                      BETA_SQUARED,
                      -1,
                      slab ? 0 : pick(3),
                      uniform(1, 4),
                      .cut = -PI,
                      .inner_cut = -PI,
                      .polarisation = slab ? ONLY_TE + pick(2) : BOTH_POLARISATIONS};
    double r = 0;
    s.layer[s.layers++] =
        (struct layer){slab ? 0 : (r = uniform(0.3, 0.8)), 0, {slab ? uniform(1, 2) : uniform(3, 9), 1}};
    double thickness = uniform(0.3, 0.8);
    s.layer[s.layers++] = (struct layer){r + thickness, thickness, {uniform(3, 9), 1}};
    s.layer[s.layers] = (struct layer){INFINITY, 0, {uniform(1, 2), 1}};
    return s;
}

/* Each root that is clear of cutoff is within `share` of one of the other's. */
static void expect_alike(struct trial *t, const struct search *own, const struct search *other, double share,
                         const char *property)
{
    for (size_t i = 0; own && other && i < own->root_count; i++)
        if (creal(own->roots[i].offset) > 30 * share * magnitude(own->roots[i].z))
            trial_expect(t, has_root(other, own->roots[i].z, share * magnitude(own->roots[i].z)), property);
}

/* A film of ε_z = is/kd and the normal ε of its neighbour is the sheet, with no modes of its own. */
static void sheet_as_film(struct trial *t)
{
    struct stack film = t->fiber = plain_guide(t->number % 4 < 2);
    struct layer *last = &film.layer[film.layers - 1];
    t->fiber.layer[film.layers - 1].sheet = CMPLX(uniform(0, 0.1), uniform(0.2, 1));
    last[2] = last[1];
    last[1] = (struct layer){
        last->radius + THIN, THIN, {I * t->fiber.layer[film.layers - 1].sheet / (film.k * THIN), 1}};
    film.layers++;
    const struct search *own = trial_solve(t, function_of(t->fiber, true), NULL, false);
    for (size_t i = 0; own && i < own->root_count; i++) {
        double complex z = own->roots[i].z;
        struct shape near = disc(z, 1e-3 * magnitude(z));
        const struct search *other = creal(own->roots[i].offset) > 0.01 * magnitude(z) && t->count < 8
                                         ? trial_solve(t, function_of(film, false), &near, false)
                                         : NULL;
        trial_expect(t, !other || has_root(other, z, 1e-4 * magnitude(z)), "a sheet is a thin film");
    }
}

/*
 * Thin films of ε_1 and ε_2 in equal shares have the mean ε along them, and the harmonic mean across. Each
 * period is symmetric, so the error goes as its square.
 */
static void crystal_as_films(struct trial *t)
{
    struct stack crystal = plain_guide(true), films = crystal;
    double eps[2] = {uniform(2, 5), uniform(5, 12)}, period = crystal.layer[1].thickness / PERIODS;
    crystal.polarisation = films.polarisation = ONLY_TM;
    crystal.layer[1].medium =
        (struct medium){2 / (1 / eps[0] + 1 / eps[1]), 1, .eps_z = (eps[0] + eps[1]) / 2};
    films.layers = 1;
    for (int i = 0; i <= 2 * PERIODS; i++, films.layers++) {
        double thickness = period / (i == 0 || i == 2 * PERIODS ? 4 : 2);
        films.layer[films.layers] =
            (struct layer){films.layer[i].radius + thickness, thickness, {eps[i % 2], 1}};
    }
    films.layer[films.layers] = crystal.layer[2];
    t->fiber = crystal;
    const struct search *own = trial_solve(t, function_of(crystal, true), NULL, false);
    expect_alike(t, own, trial_solve(t, function_of(films, true), NULL, false), 4e-3,
                 "a crystal is many thin films");
}

static void one_limit(struct trial *t)
{
    (t->number % 2 ? sheet_as_film : crystal_as_films)(t);
}

TEST(the_limits_of_thin_films)
{
    run_trials("limits of thin films", case_count(300) / 5, one_limit);
}

RUN(cmocka_unit_test(sheets_and_crystals_in_any_stack), cmocka_unit_test(the_limits_of_thin_films))
