/*
 * Random holey fibers against what must agree with them: concentric circles against the layered engine, and
 * any fiber against itself moved, turned and mirrored, inside a circle that changes nothing, and without its
 * symmetry.
 */
#include "guide/holey/modes/holey_function.h"
#include "guide/holey/structure/extent.h"
#include "support.h"

#define MOST_MODES 2000
#define LOSS_DIGITS 2e-6
#define NOISE_IN_LOSS 1e-24 /* of |z| */

/* Each mode once, so that a degenerate pair is there twice. */
struct modes {
    struct root root[MOST_MODES];
    size_t count;
    bool unresolved;
};

struct trial {
    struct holey fiber;
    struct shape window;
    bool guided;
};

static int medium(struct holey *h, double complex eps)
{
    return holey_add_medium(h, &(struct holey_medium){{eps, 1}});
}

static void add(struct holey *h, double complex centre, double radius, double complex eps)
{
    h->circle[h->circles++] = (struct holey_circle){centre, radius, medium(h, eps)};
}

static void start(struct trial *t, double k, double complex eps_b)
{
    memset(t, 0, sizeof *t);
    t->fiber.k = k;
    t->fiber.cut = -1.5 * PI;
    t->fiber.use_symmetry = t->guided = true;
    medium(&t->fiber, eps_b);
}

/* A window of β², by κ = sqrt(k²ε − β²) in a medium and by its height as a share of its width. */
static void set_window(struct trial *t, double eps, double least, double most, double height)
{
    double top = t->fiber.k * t->fiber.k * eps, width = most * most - least * least;
    t->guided = false;
    t->window = rectangle(top - most * most - I * width * uniform(0.001, 0.05),
                          top - least * least + I * width * height);
}

static void collect(struct modes *modes, const struct function *f, const struct trial *t, int copies)
{
    struct search s = solve(f, t->guided ? NULL : &t->window, false);
    modes->unresolved |= s.gap_count > 0;
    for (const struct root *r = s.roots; r < s.roots + s.root_count; r++)
        for (int i = 0; i < r->order * copies && modes->count < MOST_MODES; i++)
            modes->root[modes->count++] = *r;
    search_free(&s);
}

static void solve_holey(struct modes *modes, const struct trial *t)
{
    struct holey *copy = malloc(sizeof *copy);
    struct complaint complaint;
    assert_non_null(copy);
    *copy = t->fiber;
    struct function *f = holey_function(copy, &complaint);
    if (!f)
        fail_msg("%s", complaint.text);
    modes->count = modes->unresolved = 0;
    collect(modes, f, t, 1);
    function_free(f);
}

static void print_trial(const struct trial *t)
{
    const struct holey *h = &t->fiber;
    printf("  printf 'x,y,a,eps\\n");
    for (const struct holey_circle *c = h->circle; c < h->circle + h->circles; c++)
        printf("%.17g,%.17g,%.17g,%.17g%+.17gi\\n", creal(c->centre), cimag(c->centre), c->radius,
               creal(holey_density(h, c->medium)), cimag(holey_density(h, c->medium)));
    printf("' >c.csv; singularities holey-beta circles=c.csv k=%.17g eps_b=%.17g%+.17gi use_symmetry=%d "
           "cut=leaky",
           h->k, creal(holey_density(h, 0)), cimag(holey_density(h, 0)), h->use_symmetry);
    if (!t->guided)
        printf(" from=%.17g%+.17gi to=%.17g%+.17gi", creal(t->window.box.lo), cimag(t->window.box.lo),
               creal(t->window.box.hi), cimag(t->window.box.hi));
    printf("\n");
}

static double apart(const struct root *a, const struct root *b)
{
    return cabs(a->z - b->z) +
           1e-15 * cabs(a->z) * cabs(a->log_offset - b->log_offset) / (1 + cabs(a->log_offset));
}

/* What is wrong with one set of modes, by the other; or NULL. `blur` is how far the two fibers' roots may
 * truly differ. */
static const char *difference(const struct modes *want, struct modes *got, double blur)
{
    static char text[200];
    if (want->count != got->count)
        return snprintf(text, sizeof text, "%zu modes and not %zu", got->count, want->count), text;
    for (size_t i = 0; i < want->count; i++) {
        const struct root *w = &want->root[i];
        struct root *g = &got->root[i], *nearest = g;
        for (struct root *other = g; other < got->root + got->count; other++)
            nearest = apart(w, other) < apart(w, nearest) ? other : nearest;
        struct root found = *nearest;
        *nearest = *g;
        double error = w->error + found.error + blur * cabs(w->z);
        bool placed = cabs(w->offset) > 1e4 * error || creal(w->log_offset) > -25 ||
                      cabs(found.log_offset / w->log_offset - 1) < 1e-6;
        if (!(cabs(found.z - w->z) <= error) || !placed ||
            !(cabs(w->offset) < 1e6 * error || w->order > 2 ||
              found.order > 2 /* only a mode's own field gives those digits */ ||
              fabs(cimag(found.z - w->z)) <= LOSS_DIGITS * fabs(cimag(w->z)) + NOISE_IN_LOSS * cabs(w->z)))
            return snprintf(text, sizeof text,
                            "%.17g%+.17gi (log_r %.9g) and not %.17g%+.17gi (%.9g), with an error of %.2g",
                            creal(found.z), cimag(found.z), creal(found.log_offset), creal(w->z), cimag(w->z),
                            creal(w->log_offset), error),
                   text;
    }
    return NULL;
}

static void compare(struct verdict *v, long number, const char *how, const struct modes *want,
                    const struct trial *t, double blur)
{
    static struct modes got;
    solve_holey(&got, t);
    bool unresolved = want->unresolved || got.unresolved;
    const char *fault = unresolved ? NULL : difference(want, &got, blur);
    if (fault || unresolved) {
        printf("case %ld, %s: %s\n", number, how,
               fault            ? fault
               : got.unresolved ? "unresolved"
                                : "the first is unresolved");
        print_trial(t);
    }
    v->wrong |= fault != NULL;
    v->unresolved |= unresolved;
}

static void move(struct holey *h)
{
    double complex turn = direction(uniform(0, 7)),
                   shift = h->circle->radius * CMPLX(uniform(-9, 9), uniform(-9, 9));
    bool mirror = pick(2);
    for (struct holey_circle *c = h->circle; c < h->circle + h->circles; c++)
        c->centre = shift + turn * (mirror ? conj(c->centre) : c->centre);
}

/* The circle's medium differs in its last digits, so that it is not simply dropped. */
static void enclose(struct holey *h, bool off_centre)
{
    double radius = 0;
    for (const struct holey_circle *c = h->circle; c < h->circle + h->circles; c++)
        radius = larger(cabs(c->centre) + c->radius, radius);
    double complex centre = off_centre ? radius * uniform(0.1, 0.5) * direction(uniform(0, 7)) : 0;
    add(h, centre, (radius + cabs(centre)) * uniform(1.2, 1.6), holey_density(h, 0) * (1 - 2 * DBL_EPSILON));
}

static double complex maybe_lossy(double eps)
{
    return CMPLX(eps, pick(3) ? 0 : fabs(eps) * log_uniform(1e-14, 1e-2));
}

/* A core, perhaps in a trench or a thin coat; a metal wire; or a capillary. */
static void make_concentric(struct trial *t)
{
    double eps_b = uniform(1, 3), contrast = eps_b * log_uniform(1e-3, 3), a = log_uniform(0.1, 10);
    int kind = pick(5);
    start(t, (pick(4) ? uniform(1, 7) : uniform(0.15, 1)) / (a * sqrt(contrast)), eps_b);
    if (kind == 0) {
        t->fiber.k = uniform(0.2, 2) / a;
        add(&t->fiber, 0, a, eps_b * CMPLX(-log_uniform(3, 100), uniform(0.05, 1)));
    } else if (kind == 1) {
        t->fiber.k = uniform(15, 60) / a;
        add(&t->fiber, 0, a, eps_b / uniform(1.5, 3));
        set_window(t, creal(holey_density(&t->fiber, 1)), uniform(0.5, 2) / a, uniform(3, 6) / a, 0.2);
    } else {
        add(&t->fiber, 0, a, maybe_lossy(eps_b + contrast));
    }
    if (kind >= 3)
        add(&t->fiber, 0, a * log_uniform(1.03, 4),
            maybe_lossy(eps_b - uniform(0.2, 0.9) * smaller(contrast, eps_b)));
    if (kind == 4)
        set_window(t, eps_b, t->fiber.k * sqrt(contrast) * uniform(0.05, 0.2),
                   t->fiber.k * sqrt(contrast) * uniform(0.3, 0.6), 0.02);
}

static struct verdict concentric_trial(long number)
{
    static struct trial t;
    static struct modes want;
    make_concentric(&t);
    const struct holey *h = &t.fiber;
    struct stack stack = step_fiber(0, h->k, h->circle->radius, holey_density(h, 1), holey_density(h, 0));
    stack.cut = h->cut;
    if (h->circles == 2) {
        stack.layers = 2;
        stack.layer[2] = stack.layer[1];
        stack.layer[1] = (struct layer){h->circle[1].radius, 0, {holey_density(h, 2), 1}};
    }
    want.count = want.unresolved = 0;
    for (stack.m = 0; stack.m <= 30; stack.m++) {
        struct function *f = stack_function(&stack);
        collect(&want, f, &t, stack.m ? 2 : 1);
        function_free(f);
    }
    struct verdict v = {want.count};
    int way = pick(3);
    bool small = h->k * sqrt(cabs(holey_density(h, 0))) * h->circle->radius < 15 || t.guided;
    if (way == 0 && small)
        enclose(&t.fiber, true);
    t.fiber.use_symmetry = way != 1 || !small;
    move(&t.fiber);
    compare(&v, number, "against the layered engine", &want, &t, 1e-15);
    return v;
}

/* Adds a circle and its images, unless they would come too near to others. */
static void add_orbit(struct holey *h, int turns, double complex centre, double radius, double complex eps)
{
    bool clear = turns == 1 || cabs(centre) * sin(PI / turns) > 1.05 * radius;
    for (const struct holey_circle *c = h->circle; c < h->circle + h->circles; c++)
        clear &= cabs(c->centre - centre) > 1.05 * (c->radius + radius);
    for (int i = 0; i < turns && clear; i++)
        add(h, centre * direction(2 * PI * i / turns), radius, eps);
}

/* Cores, from nearly touching to too far apart to couple; sometimes in a finite cladding. */
static void make_cores(struct trial *t)
{
    double eps_b = uniform(1, 3), contrast = eps_b * log_uniform(3e-3, 1), spread = log_uniform(2.2, 40);
    int turns = 1 + pick(5);
    start(t, uniform(0.5, 2.9) / sqrt(contrast), eps_b);
    double complex eps = maybe_lossy(eps_b + contrast);
    if (pick(2) || turns == 1)
        add(&t->fiber, 0, 1, eps);
    for (int orbit = 0; orbit < (turns > 2 ? 1 : 2) || t->fiber.circles < 2; orbit++)
        add_orbit(&t->fiber, turns, spread * uniform(1, 1.5) * direction(pick(2) * uniform(0, 7)),
                  pick(2) ? 1 : uniform(0.6, 1), eps);
}

static void make_holes(struct trial *t)
{
    double eps_b = uniform(2, 6), radius = uniform(0.2, 0.45);
    int turns = 3 + pick(4);
    start(t, log_uniform(5, 30), maybe_lossy(eps_b));
    add_orbit(&t->fiber, turns, 1, radius, 1);
    if (turns < 5 && pick(2))
        add_orbit(&t->fiber, turns, uniform(1.3, 1.8) * direction(PI / turns + pick(2) * uniform(0, 0.2)),
                  uniform(0.2, 0.45), uniform(1, 1.8));
    set_window(t, eps_b, uniform(0.8, 2), uniform(3, 4.5), 0.15);
}

static void make_tubes(struct trial *t)
{
    double eps_b = uniform(2, 2.5), radius = uniform(0.4, 0.55), wall = radius * uniform(0.03, 0.09);
    int turns = 2 + pick(2);
    start(t, uniform(8, 14), eps_b);
    add(&t->fiber, 0, 1 + radius + uniform(0.1, 0.2), 1);
    for (int i = 0; i < turns; i++) {
        add(&t->fiber, direction(2 * PI * i / turns), radius, eps_b);
        add(&t->fiber, direction(2 * PI * i / turns), radius - wall, 1);
    }
    set_window(t, 1, uniform(0.5, 1.5), uniform(2.5, 3.2), 0.1);
}

static void make_wires(struct trial *t)
{
    double eps_b = uniform(1, 3);
    start(t, uniform(0.3, 1.5), eps_b);
    add_orbit(&t->fiber, 2, uniform(1.1, 2), 1, eps_b * CMPLX(-log_uniform(5, 60), uniform(0.1, 1)));
    if (pick(2))
        add_orbit(&t->fiber, 1, I * uniform(2.5, 4), uniform(0.5, 1), eps_b * uniform(1.2, 3));
}

static struct verdict invariance_trial(long number)
{
    static void (*const makers[])(struct trial *) = {make_cores, make_cores, make_cores, make_holes,
                                                     make_holes, make_tubes, make_wires};
    static const char *const ways[] = {"moved", "inside a circle", "without symmetry"};
    static struct trial t;
    static struct modes want;
    makers[number % (long)COUNT(makers)](&t);
    solve_holey(&want, &t);
    struct verdict v = {want.count};
    int way = pick(3);
    bool tubes = t.fiber.circle->centre == 0 && !t.guided, wide = cabs(t.fiber.circle[1].centre) > 8;
    way = way == 1 && (tubes || wide) ? 0 : way;
    if (way == 0)
        move(&t.fiber);
    if (way == 1)
        enclose(&t.fiber, false);
    t.fiber.use_symmetry = way != 2;
    compare(&v, number, ways[way], &want, &t, 1e-15);
    return v;
}

TEST(concentric_circles_are_a_layered_fiber)
{
    run_cases("concentric circles", case_count(1500) / 25, concentric_trial);
}

TEST(what_must_change_nothing)
{
    run_cases("holey fibers", case_count(1500) / 100, invariance_trial);
}

RUN(cmocka_unit_test(concentric_circles_are_a_layered_fiber), cmocka_unit_test(what_must_change_nothing))
