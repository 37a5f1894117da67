#include "random_structure.h"

#include "guide/layered/stack/slab.h"
#include "oracle.h"

#define GUESSES 12

static double complex random_medium(bool lossy, bool outer)
{
    double complex eps = pick(7) ? uniform(1, outer ? 4 : 12) : -log_uniform(1.5, 80);
    return lossy && pick(2) ? eps + I * log_uniform(1e-6, 1) : eps;
}

static void add_conductors(struct stack *s)
{
    for (int side = INNER; side <= OUTER; side++) {
        struct layer *own = &s->layer[side == INNER ? 0 : s->layers],
                     *beside = own + (side == INNER ? 1 : -1);
        s->conductor[side] =
            pick(7) == 0 && !(s->layers == 1 && s->conductor[INNER]) && !(side == INNER && s->target == 0);
        own->medium.eps = s->conductor[side] ? beside->medium.eps : own->medium.eps;
        own->medium.mu = s->conductor[side] ? beside->medium.mu : own->medium.mu;
    }
}

enum unknown random_unknown(int geometry)
{
    return (enum unknown)(geometry == SPHERE ? 1 + pick(3) : pick(2) * pick(4));
}

struct stack random_structure(int geometry, enum unknown unknown)
{
    bool slab = geometry == SLAB, lossy = pick(2),
         of_medium = unknown == PERMITTIVITY || unknown == PERMEABILITY;
    struct stack s = {&geometries[geometry],
                      unknown,
                      .m = slab ? 0 : (geometry == SPHERE) + pick(pick(3) ? 3 : 12),
                      .k = uniform(0.4, 5),
                      .polarisation = geometry == CYLINDER ? BOTH_POLARISATIONS : ONLY_TE + pick(2),
                      .layers = 1 + (slab && of_medium) + pick(4)};
    s.beta = geometry == SPHERE || unknown == BETA_SQUARED || pick(3) == 0 ? 0 : uniform(0.2, 6);
    s.target = of_medium ? slab + pick(s.layers - slab) : -1;
    s.cut = s.inner_cut = -PI / 2 * (1 + pick(3));
    s.inner_cut = pick(4) ? s.cut : -PI / 2 * (1 + pick(3));
    for (int i = 0; i <= s.layers; i++) {
        double thickness = slab && i == 0      ? 0
                           : i && pick(4) == 0 ? log_uniform(0.005, 0.2)
                                               : uniform(0.2, 0.9);
        s.layer[i] = (struct layer){
            (i ? s.layer[i - 1].radius : 0) + thickness,
            thickness,
            {random_medium(lossy, i == s.layers || (slab && i == 0)), pick(8) ? 1 : uniform(0.5, 2)}};
    }
    struct layer *last = &s.layer[s.layers];
    last->radius = INFINITY;
    if (slab && pick(3) == 0)
        s.layer[0] = (struct layer){
            0, 0, {last->medium.eps * (pick(3) ? 1 : 1 + log_uniform(1e-9, 0.01)), last->medium.mu}};
    s.inner_cut = s.layers == 1 ? s.cut : s.inner_cut; /* or with no film, every z may be a root */
    add_conductors(&s);
    return s;
}

static struct shape region_for(const struct stack *s)
{
    double a = stack_length(s), size = log_uniform(3, 100) / (a * a), height = size * log_uniform(0.01, 1);
    double complex centre = s->k * s->k * stack_density(s, pick(s->layers + 1));
    if (s->unknown == WAVENUMBER) {
        double reach = uniform(1, 6 + s->m / 2.0) / a;
        return rectangle(CMPLX(pick(2) * uniform(0, 0.3) * reach, -reach * log_uniform(0.02, 0.6)),
                         CMPLX(reach, pick(2) * 0.1 * reach));
    }
    double unit = s->unknown == BETA_SQUARED ? 1 : norm2(s->k);
    centre = (s->unknown == BETA_SQUARED ? centre : 0) +
             CMPLX(uniform(-1.1, 1.1) * size, uniform(-1.1, 1.1) * height) / unit;
    return (struct shape){SHAPE_BOX, box_around(centre, size / unit, height / unit)};
}

struct function *function_of(struct stack s, bool guided)
{
    if (s.geometry == &geometries[SLAB])
        slab_orient(&s, guided);
    return stack_function(&s);
}

bool has_root(const struct search *s, double complex z, double slack)
{
    for (size_t i = 0; i < s->root_count; i++)
        if (magnitude(s->roots[i].z - z) <= slack + 4 * s->roots[i].error)
            return true;
    return false;
}

static void expect_same(struct trial *t, struct stack other, bool derivative_free, const char *property)
{
    const struct search *own = &t->searches[0],
                        *found = trial_solve(t, function_of(other, !t->region), t->region, derivative_free);
    bool same = !found || found->root_count == own->root_count;
    for (size_t i = 0; found && i < own->root_count; i++)
        same &=
            has_root(found, own->roots[i].z, 4 * own->roots[i].error + 1e-12 * magnitude(own->roots[i].z));
    trial_expect(t, same, property);
}

static void split_a_layer(struct trial *t)
{
    struct stack s = t->fiber;
    int i = pick(s.layers);
    if (i == s.target || stack_is_conductor(&s, i) || (s.geometry == &geometries[SLAB] && i == 0))
        return;
    memmove(s.layer + i + 1, s.layer + i, (size_t)(++s.layers - i) * sizeof *s.layer);
    s.layer[i + 1].thickness = s.layer[i].thickness /= 2;
    s.layer[i].radius -= s.layer[i].thickness;
    s.layer[i].sheet = 0;
    s.target += s.target > i;
    expect_same(t, s, false, "splitting a layer");
}

static void swap_eps_and_mu(struct trial *t)
{
    struct stack s = t->fiber;
    bool has_dual = !s.conductor[INNER] && !s.conductor[OUTER] && !stack_has_sheet(&s);
    for (int i = 0; i <= s.layers; i++)
        has_dual &= !medium_is_anisotropic(&s.layer[i].medium);
    if (!has_dual)
        return;
    for (struct layer *layer = s.layer; layer <= s.layer + s.layers; layer++)
        *layer = (struct layer){layer->radius, layer->thickness, {layer->medium.mu, layer->medium.eps}};
    s.polarisation = s.polarisation ? ONLY_TE + ONLY_TM - s.polarisation : BOTH_POLARISATIONS;
    s.unknown = s.unknown == PERMITTIVITY   ? PERMEABILITY
                : s.unknown == PERMEABILITY ? PERMITTIVITY
                                            : s.unknown;
    expect_same(t, s, false, "swapping eps and mu");
}

/* Whatever Newton's method reaches in the region, on the function's own sheet, must have been found. */
static void try_guesses(struct trial *t)
{
    const struct function *f = t->functions[0];
    struct chart chart = {.turn = 1, .theta = f->domain.cut.angle + PI};
    for (int i = 0; i < GUESSES; i++) {
        double complex half = box_half(t->region->box),
                       z = box_centre(t->region->box) +
                           CMPLX(uniform(-1, 1) * creal(half), uniform(-1, 1) * cimag(half)),
                       step = 1;
        for (int n = 0; n < 40 && magnitude(step) > 1e-11 * magnitude(z) &&
                        magnitude(z) < 100 * (magnitude(t->region->box.lo) + magnitude(half));
             n++) {
            struct sample s;
            f->type->evaluate(f, &chart, 1, &z, WANT_SLOPE, &s);
            z -= step = quotient(s.f, s.df);
        }
        double slack = 1e-8 * (magnitude(z) + magnitude(half));
        bool clear = true;
        for (const struct cut *cut = &f->domain.cut; cut;
             cut = cut == &f->domain.cut ? &f->domain.second : NULL)
            clear &=
                !cut->exists || magnitude(z - ray_nearest(cut->branch, direction(cut->angle), z)) > slack;
        if (magnitude(step) <= 1e-11 * magnitude(z) && clear &&
            magnitude(z) > slack + 1e-5 * magnitude(t->fiber.beta) && shape_holds(t->region, z, -slack))
            trial_expect(t, has_root(&t->searches[0], z, slack),
                         "a root that Newton's method finds is missing");
    }
}

static void find_in_other_unknowns(struct trial *t)
{
    const struct search *own = &t->searches[0];
    struct stack s = t->fiber;
    const struct root *root = &own->roots[pick((int)own->root_count)];
    s.beta = csqrt(root->z);
    s.target = s.layers - 1;
    if (root->order > 1 || cimag(root->z) != 0 || creal(root->z) <= 0 ||
        magnitude(root->offset) < 1e-3 * magnitude(root->z) || stack_loss(&s) != LOSSLESS)
        return;
    for (s.unknown = PERMITTIVITY; s.unknown <= PERMEABILITY; s.unknown++) {
        double complex want = s.unknown == WAVENUMBER     ? s.k
                              : s.unknown == PERMITTIVITY ? s.layer[s.target].medium.eps
                                                          : s.layer[s.target].medium.mu;
        struct shape near = disc(want, 1e-4 * magnitude(want));
        struct path path = {.beta2 = root->error};
        if (s.unknown != WAVENUMBER &&
            (stack_is_conductor(&s, s.target) || medium_is_anisotropic(&s.layer[s.target].medium) ||
             (s.geometry == &geometries[SLAB] && s.target == 0)))
            continue;
        struct function *other = function_of(s, false);
        double moves = magnitude(
            root_rate(stack_of(other), &(struct chart){.turn = 1, .theta = PI / 2}, want, &path, NULL));
        if (!(moves <
              1e-4 * magnitude(want))) { /* a medium that the mode never reaches is not determined by it */
            function_free(other);
            continue;
        }
        const struct search *found = trial_solve(t, other, &near, false);
        trial_expect(t, !found || has_root(found, want, 1e-6 * magnitude(want)) || !(1e6 * moves < 1e-4),
                     "a root in beta^2 is a root in the other unknowns");
    }
}

/* A root on the cut of a slab's substrate belongs to either side of it. */
static double distance_from_arb(const struct function *f, const struct root *root)
{
    double complex in_z, in_log;
    oracle_distance(f, root, &in_z, &in_log);
    double least = magnitude(in_z);
    if (!f->domain.second.exists ||
        magnitude(root->z - ray_nearest(f->domain.second.branch, direction(f->domain.second.angle),
                                        root->z)) > 2 * root->error)
        return least;
    for (int side = 0; side < 2; side++) {
        struct stack s = *stack_of(f);
        s.inner_cut += side - 0.5;
        struct function *turned = stack_function(&s);
        oracle_distance(turned, root, &in_z, &in_log);
        least = fmin(least, magnitude(in_z));
        function_free(turned);
    }
    return least;
}

void check_structure(struct trial *t)
{
    static struct shape region;
    region = region_for(&t->fiber);
    t->region =
        t->fiber.unknown == BETA_SQUARED && stack_hyperbolic_layer(&t->fiber) < 0 && pick(2) ? NULL : &region;
    const struct search *own = trial_solve(t, function_of(t->fiber, !t->region), t->region, false);
    if (!own)
        return;
    for (size_t i = 0; i < own->root_count && t->number % 8 < 3; i += 1 + own->root_count / 3) {
        const struct root *root = &own->roots[i];
        if (root->order > 1 || creal(root->log_offset) < -100 ||
            (t->fiber.unknown == BETA_SQUARED && sqrt(magnitude(root->z)) * stack_radius(&t->fiber) > 1e4))
            continue; /* Arb would need too many bits */
        double distance = distance_from_arb(own->function, root);
        if (!(distance <= root->error))
            printf("root %.17g%+.17gi is off by %g, with error %g\n", creal(root->z), cimag(root->z),
                   distance, root->error);
        trial_expect(t, distance <= root->error, "a root is within its error of Arb's");
    }
    split_a_layer(t);
    swap_eps_and_mu(t);
    /*
     * Without the derivative the phase is followed all round the region, so a weak sheet's would pass the cap
     * on work.
     */
    bool far = stack_has_sheet(&t->fiber) &&
               sqrt(own->function->domain.half_plane.reach) * stack_radius(&t->fiber) > 1e4;
    if (pick(4) == 0 && !far)
        expect_same(t, t->fiber, true, "without the derivative");
    if (t->region)
        try_guesses(t);
    else if (own->root_count)
        find_in_other_unknowns(t);
}
