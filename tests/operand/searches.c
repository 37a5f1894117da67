/* Each kind of search as it is typed, in every geometry, against another way to the same roots. */
#include "support.h"
#include "winding.h"

#define MOST_WORDS 40

struct typed {
    const char *function;
    char structure[600];
    struct verdict verdict;
    long number;
};

__attribute__((format(printf, 2, 3))) static void add(struct typed *t, const char *format, ...)
{
    va_list arguments;
    size_t length = strlen(t->structure);
    va_start(arguments, format);
    vsnprintf(t->structure + length, sizeof t->structure - length, format, arguments);
    va_end(arguments);
}

/* The structure, with more operands. False if it is unresolved. The caller frees the result. */
__attribute__((format(printf, 3, 4))) static bool ask(struct typed *t, struct winding_result *result,
                                                      const char *format, ...)
{
    char more[400], line[1100], *rest;
    const char *words[MOST_WORDS] = {0};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(more, sizeof more, format, arguments);
    va_end(arguments);
    snprintf(line, sizeof line, "%s %s", t->structure, more);
    for (int i = 0; (words[i] = strtok_r(i ? NULL : line, " ", &rest)); i++)
        continue;
    enum winding_status status = winding_solve(t->function, words, result);
    if (status != WINDING_OK && !t->verdict.unresolved)
        printf("case %ld: unresolved: %s\n    %s %s %s\n", t->number,
               result->gap_count ? result->gaps[0].reason : result->message, t->function, t->structure, more);
    t->verdict.unresolved |= status != WINDING_OK;
    t->verdict.wrong |= status == WINDING_INVALID;
    t->verdict.roots += t->verdict.roots ? 0 : result->root_count;
    return status == WINDING_OK;
}

static void expect(struct typed *t, bool holds, const char *property)
{
    if (!holds && !t->verdict.wrong)
        printf("case %ld: WRONG: %s\n    %s %s\n", t->number, property, t->function, t->structure);
    t->verdict.wrong |= !holds;
}

static bool holds(const struct winding_result *result, double complex z)
{
    for (size_t i = 0; i < result->root_count; i++)
        if (cabs(result->roots[i].z - z) <= 1e-9 * cabs(z) + 100 * result->roots[i].error)
            return true;
    return false;
}

/* Layers from `first` on have a permittivity. */
static void add_layers(struct typed *t, bool slab, int first)
{
    double radius = 0;
    for (int i = 1, layers = 1 + pick(3); i <= layers; i++) {
        double thickness = uniform(0.2, 0.8);
        add(t, slab ? " d%d=%.6g" : " a%d=%.6g", i, slab ? thickness : (radius += thickness));
        if (i >= first)
            add(t, " eps%d=%.6g+%.3gi", i, uniform(1.5, 10), pick(2) * log_uniform(1e-5, 0.3));
    }
    add(t, " eps_b=%.6g", uniform(1, 2));
    if (slab && pick(2))
        add(t, " eps_s=%.6g", uniform(1, 2.2));
}

static struct typed resonator(long number, int first)
{
    static const char *const functions[] = {"fiber-k", "slab-k", "sphere-k"};
    struct typed t = {functions[number % 3], .number = number};
    if (number % 3 != 1)
        add(&t, number % 3 ? "l=%d " : "m=%d ", (int)(number % 3 / 2) + pick(8));
    add(&t, number % 3 == 0 ? "beta=0" : pick(2) ? "pol=TE" : "pol=TM");
    add_layers(&t, number % 3 == 1, first);
    return t;
}

static struct verdict first_modes_of_a_slab(long number)
{
    struct typed t = {"slab-beta", .number = number};
    struct winding_result all, some = {0};
    size_t count = 1 + (size_t)pick(5);
    add(&t, "pol=%s k=%.6g", pick(2) ? "TE" : "TM", log_uniform(1, 40));
    add_layers(&t, true, 1);
    if (ask(&t, &all, " ") && ask(&t, &some, "modes=%zu", count)) {
        expect(&t, some.root_count == (count < all.root_count ? count : all.root_count),
               "as many as were asked for");
        for (size_t i = 0; i < some.root_count && i < all.root_count; i++)
            expect(&t, holds(&some, all.roots[i].z), "the first modes");
    }
    winding_result_free(&all);
    winding_result_free(&some);
    return t.verdict;
}

static struct verdict window_and_nearest(long number)
{
    struct typed t = resonator(number, 1);
    struct winding_result all, window = {0}, nearest = {0};
    double low = uniform(1, 4), high = low * uniform(1.2, 3), q = log_uniform(2, 30);
    if (ask(&t, &all, "from=%.17g-%.17gi to=%.17g+0.1i", low / 2, high / q, 2 * high) &&
        ask(&t, &window, "wavelength_from=%.17g wavelength_to=%.17g q_min=%.17g", 2 * PI / high, 2 * PI / low,
            q)) {
        size_t inside = 0;
        for (const struct winding_root *r = all.roots; r != all.roots + all.root_count; r++) {
            bool wanted =
                creal(r->z) >= low && creal(r->z) <= high && creal(r->z) >= 2 * q * fabs(cimag(r->z));
            inside += wanted;
            expect(&t, !wanted || holds(&window, r->z), "the window has the rectangle's resonances");
        }
        expect(&t, inside == window.root_count, "the window has no others");
    }
    if (all.root_count > 0 && ask(&t, &nearest, "modes=1 near=%.17g", high))
        for (const struct winding_root *r = all.roots; r != all.roots + all.root_count; r++)
            expect(&t,
                   nearest.root_count == 1 && cabs(nearest.roots->z - high) <= cabs(r->z - high) * (1 + 1e-9),
                   "the nearest resonance");
    winding_result_free(&all);
    winding_result_free(&window);
    winding_result_free(&nearest);
    return t.verdict;
}

/* A Drude metal or a Lorentz oscillator inside, whose poles are left of the region. */
static struct verdict dispersive(long number)
{
    struct typed t = resonator(number, 2);
    struct winding_result all, part = {0};
    double strength = log_uniform(1, 100), natural = pick(2) * uniform(0.2, 0.8),
           damping = log_uniform(0.01, 0.3), high = uniform(3, 8), middle = uniform(1.5, 2.9);
    char law[150];
    snprintf(law, sizeof law, "eps1=2+%.17g/(%.17g^2-k*(k+%.17gi))", strength, natural, damping);
    if (ask(&t, &all, "%s from=1-1i to=%.17g+0.1i", law, high) &&
        ask(&t, &part, "%s from=%.17g-1i to=%.17g+0.1i", law, middle, high)) {
        size_t inside = 0;
        for (size_t i = 0; i < all.root_count; i++)
            inside += creal(all.roots[i].z) >= middle && holds(&part, all.roots[i].z);
        expect(&t, inside == part.root_count, "a part has the whole's roots");
    }
    winding_result_free(&part);
    for (const struct winding_root *r = all.roots; r != all.roots + all.root_count; r++) {
        double complex eps = 2 + strength / (natural * natural - r->z * (r->z + I * damping));
        if (ask(&t, &part, "eps1=%.17g%+.17gi around=%.17g%+.17gi within=1e-5", creal(eps), cimag(eps),
                creal(r->z), cimag(r->z)))
            expect(&t, part.root_count > 0, "a root is one for the permittivity that it has");
        winding_result_free(&part);
    }
    winding_result_free(&all);
    return t.verdict;
}

TEST(slabs)
{
    run_cases("first modes of slabs", case_count(300) / 3, first_modes_of_a_slab);
}

TEST(resonances)
{
    run_cases("windows of resonances", case_count(300) / 3, window_and_nearest);
}

TEST(dispersive_media)
{
    run_cases("dispersive media", case_count(300) / 3, dispersive);
}

RUN(cmocka_unit_test(slabs), cmocka_unit_test(resonances), cmocka_unit_test(dispersive_media))
