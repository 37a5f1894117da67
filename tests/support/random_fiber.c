#include "random_fiber.h"

#include <gsl/gsl_sf_bessel.h>

static double hybrid_condition(int m, double V, double eps_ratio)
{
    return (eps_ratio + 1) * (m - 1) * gsl_sf_bessel_Jn(m - 1, V) - V * gsl_sf_bessel_Jn(m, V);
}

double cutoff_of(int m, bool he, int radial, double eps_ratio)
{
    if (!he || m == 0)
        return gsl_sf_bessel_zero_Jnu(m, radial);
    if (m == 1)
        return gsl_sf_bessel_zero_Jnu(1, radial - 1);
    double low = gsl_sf_bessel_zero_Jnu(m - 2, radial), high = gsl_sf_bessel_zero_Jnu(m - 1, radial);
    bool rising = hybrid_condition(m, high, eps_ratio) > 0;
    for (int i = 0; i < 50; i++)
        *((hybrid_condition(m, (low + high) / 2, eps_ratio) > 0) == rising ? &high : &low) = (low + high) / 2;
    return low;
}

static double complex with_loss(double re, double least, double most)
{
    return CMPLX(re, log_uniform(least, most) * (pick(5) ? 1 : -1));
}

static void vary_materials(struct stack *f, int kind)
{
    struct layer *core = f->layer, *outside = core + 1;
    double eps_b = creal(outside->medium.eps);
    if (kind == 1) /* lossy, or with gain */
        core->medium.eps = with_loss(creal(core->medium.eps), 1e-14, 30);
    if (kind == 2)
        outside->medium.eps = with_loss(eps_b, 1e-6, 5);
    if (kind == 3) { /* magnetic */
        core->medium.mu = with_loss(uniform(0.3, 4), 1e-3, 1);
        outside->medium.mu = pick(2) ? uniform(0.5, 2) : with_loss(1, 1e-3, 1);
    }
    if (kind == 4) /* a metal wire */
        core->medium.eps = pick(4) ? with_loss(-log_uniform(0.1, 3000), 1e-3, 300) : -log_uniform(0.1, 300);
    if (kind == 5) /* near the plasmon resonance */
        core->medium.eps =
            -eps_b * (1 + log_uniform(1e-5, 0.3) * (pick(3) ? direction(uniform(-PI, PI)) : 2 * pick(2) - 1));
    if (kind == 6) /* a hole in metal */
        outside->medium.eps = pick(4) ? with_loss(-log_uniform(0.3, 300), 1e-3, 30) : -log_uniform(0.3, 100);
    if (kind == 7) { /* anything, negative index included */
        core->medium.eps = log_uniform(0.05, 30) * direction(uniform(-PI, PI));
        core->medium.mu = log_uniform(0.2, 5) * direction(uniform(-PI, PI));
    }
}

struct stack random_step_fiber(void)
{
    double eps_b = pick(2) ? 1 : uniform(1, 4),
           ratio = 1 + (pick(3) ? uniform(0.2, 14) : log_uniform(1e-4, 0.2));
    double V = pick(6) ? uniform(0.5, 25) : pick(2) ? log_uniform(0.003, 1) : log_uniform(25, 300);
    int m = pick(3) ? pick(4) : pick((int)V + 3), kind = pick(11);
    if (kind == 8) /* just above or below a cutoff */
        V = cutoff_of(m, pick(2), 2 + pick(3) - (m != 1), ratio) *
            (1 + log_uniform(1e-8, 1e-2) * (pick(3) ? 1 : -1));
    double ka = kind >= 4 && kind <= 7 ? log_uniform(0.02, 8) : V / sqrt(eps_b * (ratio - 1)),
           a = pick(2) ? 1 : log_uniform(1e-7, 1e4);
    struct stack f = step_fiber(kind >= 4 && kind <= 7 ? m % 12 : m, ka / a, a, eps_b * ratio, eps_b);
    if (ka < 30 || kind < 1 || kind > 3)
        vary_materials(&f, kind);
    return f;
}

struct stack random_layered_fiber(void)
{
    struct stack f = {
        &geometries[CYLINDER], BETA_SQUARED, 0, pick(3) ? pick(3) : pick(9), uniform(0.3, 4), 0, -PI / 2,
        .layers = 2 + pick(4)};
    bool weak = pick(4) == 0, lossy = pick(2);
    double radius = 0;
    for (int i = 0; i <= f.layers; i++) {
        double complex eps = weak            ? 2.1 + uniform(-0.04, 0.06)
                             : i == f.layers ? uniform(1, 3)
                                             : uniform(1, 12);
        if (!weak && pick(6) == 0)
            eps = -log_uniform(0.5, 60);
        if (lossy && pick(2))
            eps = with_loss(creal(eps), 1e-6, weak ? 0.01 : 2);
        radius += (i && pick(3) == 0 ? log_uniform(0.005, 0.2) : uniform(0.2, 1.2)) * (weak ? 12 : 1);
        f.layer[i] =
            (struct layer){i < f.layers ? radius : INFINITY, 0, {eps, weak || pick(8) ? 1 : uniform(0.5, 2)}};
    }
    return f;
}

struct stack random_conductor(void)
{
    double size = log_uniform(2e3, 1e14), radius = 0;
    double complex metal = pick(3) ? CMPLX(pick(2), size) : size * direction(PI - log_uniform(0.01, 1.5));
    bool wire = pick(3) == 0, wall = !wire || pick(3);
    struct stack f = {&geometries[CYLINDER],
                      BETA_SQUARED,
                      0,
                      pick(3) ? pick(3) : pick(7),
                      pick(4) ? uniform(1, 6) : log_uniform(1e-4, 1),
                      0,
                      -PI,
                      .layers = wire + (wall ? 1 + pick(2) : pick(2))};
    for (int i = 0; i <= f.layers; i++) {
        radius += uniform(0.15, 0.5);
        f.layer[i] = (struct layer){radius, 0, {pick(4) ? uniform(1, 4) : with_loss(2.1, 1e-5, 0.1), 1}};
    }
    f.layer[0].medium.eps = wire ? metal * (pick(2) ? 1 : 0.6) : f.layer[0].medium.eps;
    f.layer[f.layers] = (struct layer){INFINITY, 0, {wall ? metal : 1, 1}};
    return f;
}

struct shape random_region(struct stack *f)
{
    const struct layer *outside = &f->layer[f->layers];
    double a = outside[-1].radius, size = log_uniform(3, 400) / (a * a);
    double complex centre =
        f->k * f->k *
        (pick(2) ? outside->medium.eps * outside->medium.mu : f->layer[0].medium.eps * f->layer[0].medium.mu);
    f->cut = -PI / 2 * (pick(3) ? 1 + pick(3) : uniform(0, 4));
    if (f->unknown == PERMITTIVITY) {
        size /= norm2(f->k);
        centre = 0;
    }
    if (f->unknown == WAVENUMBER) {
        size = uniform(1, 6 + f->m) / a /
               sqrt(1 + magnitude(f->layer[0].medium.eps * f->layer[0].medium.mu)) * 2;
        centre = pick(2) ? size : f->beta / csqrt(outside->medium.eps * outside->medium.mu);
    }
    double height = size * (pick(4) ? uniform(0.2, 1) : log_uniform(1e-3, 0.2));
    centre += CMPLX(uniform(-1.2, 1.2) * size, uniform(-1.2, 1.2) * height);
    return (struct shape){SHAPE_BOX, box_around(centre, size, height)};
}

static void report(const struct trial *t, const char *verdict, const char *what)
{
    printf("case %ld: %s: %s\n    ", t->number, verdict, what);
    print_case(&t->fiber, t->region);
}

const struct search *trial_solve(struct trial *t, struct function *function, const struct shape *region,
                                 bool derivative_free)
{
    struct search *search = &t->searches[t->count];
    t->functions[t->count] = function ? function : stack_function(&t->fiber);
    *search = solve(t->functions[t->count++], region, derivative_free);
    if (search->gap_count && !t->unresolved) {
        printf("case %ld: unresolved%s: %s\n    ", t->number,
               derivative_free ? " without the derivative" : "", t->unresolved = search->gaps[0].reason);
        print_case(stack_of(search->function), region);
    }
    return search->gap_count ? NULL : search;
}

void trial_expect(struct trial *t, bool holds, const char *property)
{
    if (!holds && !t->wrong)
        report(t, "WRONG", property);
    t->wrong |= !holds;
}

static void (*trial_in_hand)(struct trial *);

static struct verdict one_trial(long number)
{
    static struct trial t;
    t = (struct trial){.number = number};
    trial_in_hand(&t);
    struct verdict verdict = {t.searches[0].root_count, t.wrong, t.unresolved};
    for (int s = 0; s < t.count; s++) {
        search_free(&t.searches[s]);
        function_free(t.functions[s]);
    }
    return verdict;
}

void run_trials(const char *name, long count, void (*one)(struct trial *))
{
    trial_in_hand = one;
    run_cases(name, count, one_trial);
}
