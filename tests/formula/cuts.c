/* Formulas with cuts, built from the outside in so that their roots are known in closed form. */
#include "support.h"

#define MOST_ROOTS 8

static double complex square(double complex c)
{
    return c * c;
}

static double complex fractional_power(double complex z)
{
    return cpow(z, 0.375);
}

static double complex fractional_power_inverse(double complex c)
{
    return cpow(c, 1 / 0.375);
}

/* Each has its cut on the ray from `end` along `along`, among others. */
static const struct {
    const char *form;
    double complex (*principal)(double complex), (*inverse)(double complex), end, along;
} functions[] = {{"sqrt(%s)", csqrt, square, 0, -1},
                 {"log(%s)", clog, cexp, 0, -1},
                 {"(%s)^0.375", fractional_power, fractional_power_inverse, 0, -1},
                 {"asin(%s)", casin, csin, 1, 1},
                 {"acos(%s)", cacos, ccos, -1, -1},
                 {"atan(%s)", catan, ctan, I, I},
                 {"asinh(%s)", casinh, csinh, -I, -I},
                 {"acosh(%s)", cacosh, ccosh, 1, -1},
                 {"atanh(%s)", catanh, ctanh, -1, -1}};

struct made {
    char text[4000];
    double complex root[MOST_ROOTS];
    int count;
    bool doubtful; /* a root is too nearly on a cut, or at its end, for this test to say on which side */
};

static double complex any_number(bool real)
{
    return CMPLX(uniform(-2, 2), real ? 0 : uniform(-2, 2));
}

static int print_number(char *out, double complex z)
{
    return sprintf(out, "(%.17g%+.17gi)", creal(z), cimag(z));
}

/* Writes g(z), whose cuts are straight, hyperbolic or circular, and solves g(z) = w if it is `wanted`. */
static void innermost(struct made *m, char *text, double size, double complex w, bool wanted)
{
    bool real = pick(2);
    int kind = pick(3);
    double complex a = size * any_number(real), b = size * any_number(real), s = any_number(real);
    char a_text[60], b_text[60], s_text[60];
    if (kind == 2 && pick(2)) /* a short cut */
        b = a + (b - a) * log_uniform(1e-5, 1);
    print_number(a_text, a);
    print_number(b_text, b);
    print_number(s_text, s);
    if (kind == 0)
        sprintf(text, "%s*(z-%s)/%.17g", s_text, a_text, size);
    else if (kind == 1)
        sprintf(text, "%s*(z-%s)*(z-%s)/%.17g^2", s_text, a_text, b_text, size);
    else
        sprintf(text, "%s*(z-%s)/(z-%s)", s_text, a_text, b_text);
    double complex spread = csqrt(square(a - b) / 4 + w * size * size / s);
    if (wanted)
        m->root[m->count++] = kind == 0   ? a + w * size / s
                              : kind == 1 ? (a + b) / 2 + spread
                                          : (s * a - w * b) / (s - w);
    if (wanted && kind == 1)
        m->root[m->count++] = (a + b) / 2 - spread;
}

/*
 * Replaces c by the argument at which a function takes that value. False if it does so on another sheet only.
 */
static bool invert(struct made *m, int which, double complex *c)
{
    double complex w = functions[which].inverse(*c);
    bool principal = cabs(functions[which].principal(w) - *c) < 1e-7;
    m->doubtful |= !(cabs(w) < 1e4 && cabs(w) > 1e-4 && cabs(w * w - 1) > 1e-4 && cabs(w * w + 1) > 1e-4) ||
                   fabs(cimag(w * w)) < 1e-7;
    *c = w;
    return principal;
}

/* Appends a factor f(g(z)) − c, or f(h(g(z))) − c. One in four has a root on a bank of its cut. */
static void add_factor(struct made *m, double size)
{
    int outer = pick(COUNT(functions)), inner = pick(3) ? -1 : pick(COUNT(functions));
    double complex c = any_number(false), w = c;
    bool wanted = true;
    if (pick(4) == 0) {
        w = functions[outer].end + functions[outer].along * log_uniform(0.01, 5);
        c = functions[outer].principal(w + functions[outer].along * (pick(2) ? 1e-200 : -1e-200) * I);
        inner = -1;
    } else {
        wanted = invert(m, outer, &w);
    }
    if (inner >= 0)
        wanted &= invert(m, inner, &w);
    char g[400], h[500], *end = m->text + strlen(m->text);
    innermost(m, g, size, w, wanted);
    sprintf(h, inner < 0 ? "%s" : functions[inner].form, g);
    end += sprintf(end, "%s(", *m->text ? "*" : "");
    end += sprintf(end, functions[outer].form, h);
    *end++ = '-';
    end += print_number(end, c);
    sprintf(end, ")");
}

static bool matches(const struct search *s, const struct made *m, const struct shape *region, double size)
{
    size_t expected = 0, found = 0;
    for (const double complex *z = m->root; z < m->root + m->count; z++) {
        expected += shape_holds(region, *z, 0);
        for (const struct root *r = s->roots; r < s->roots + s->root_count; r++)
            found += r->order == 1 && magnitude(r->z - *z) <= r->error + 1e-12 * (size + magnitude(*z)) &&
                     r->error < 1e-9 * (size + magnitude(*z));
    }
    return found == s->root_count && (found == expected || s->gap_count);
}

static struct verdict one_formula(long i)
{
    double size = pick(2) ? 1 : log_uniform(1e-6, 1e6), reach = size * (pick(6) ? uniform(1, 5) : 1e4);
    struct made m;
    do {
        m = (struct made){0};
        for (int factors = 1 + pick(2) + (pick(8) == 0); factors > 0; factors--)
            add_factor(&m, size);
    } while (m.doubtful);
    struct shape region = {pick(4) ? SHAPE_BOX : SHAPE_ELLIPSE,
                           box_around(pick(2) ? 0 : size * any_number(false), reach, reach)};
    struct function *f = formula(m.text);
    struct search s = solve(f, &region, i % 8 == 7);
    bool right = matches(&s, &m, &region, size);
    if (!right || s.gap_count)
        printf("case %ld: %s\n    '%s' from=%.17g%+.17gi to=%.17g%+.17gi\n", i,
               right ? s.gaps[0].reason : "WRONG", m.text, creal(region.box.lo), cimag(region.box.lo),
               creal(region.box.hi), cimag(region.box.hi));
    struct verdict verdict = {s.root_count, !right, s.gap_count > 0};
    search_free(&s);
    function_free(f);
    return verdict;
}

TEST(random_formulas_with_cuts)
{
    run_cases("formulas with cuts", case_count(240) / 6, one_formula);
}

RUN(cmocka_unit_test(random_formulas_with_cuts))
