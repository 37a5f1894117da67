/* Formulas whose roots are known in closed form, rewritten so that they cancel by up to a hundred digits. */
#include "support.h"

#define TEXT 4000
#define MOST_ROOTS 8

struct made {
    char text[TEXT];
    double complex root[MOST_ROOTS];
    int count;
};

/* Replaces x by a formula that has the same roots near the unit square. With `equal`, it has x's value too.
 */
static void disguise(char *x, bool equal)
{
    char given[TEXT];
    int digits = 1 + pick(100);
    snprintf(given, sizeof given, "%s", x);
    switch (pick(equal ? 5 : 7)) {
    case 0:
        snprintf(x, TEXT, "((%.1500s)+1e%d*exp(z)-1e%d*(cosh(z)+sinh(z)))", given, digits, digits);
        break;
    case 1:
        snprintf(x, TEXT, "((%.1500s)*(cosh(z+%d)^2-sinh(z+%d)^2))", given, digits, digits);
        break;
    case 2:
        snprintf(x, TEXT, "(det(1e%d*(z+9)+(%.1500s),1e%d*(z+9);z+9,z+9)/(z+9))", digits, given, digits);
        break;
    case 3:
        snprintf(x, TEXT, "(((1e%d+(%.1500s)/4)^2-(1e%d-(%.1500s)/4)^2)/1e%d)", digits, given, digits, given,
                 digits);
        break;
    case 4:
        snprintf(x, TEXT, "((%.1500s)*(1-erf(%.2f+z/9))/erfc(%.2f+z/9))", given, 1 + digits / 25.0,
                 1 + digits / 25.0);
        break;
    case 5:
        snprintf(x, TEXT, "(exp(1e-%d*(%.1500s))-1)", digits + 4, given);
        break;
    default:
        snprintf(x, TEXT, "(sqrt(1+1e-%d*(%.1500s))-1)", digits + 4, given);
    }
}

/* Six decimals, so that the text is the number. */
static double complex any_point(void)
{
    return CMPLX(rint(uniform(-9e5, 9e5)) / 1e6, pick(3) ? rint(uniform(-9e5, 9e5)) / 1e6 : 0);
}

static void add_factor(struct made *m, bool disguised)
{
    char z[TEXT] = "z", factor[TEXT];
    double complex a = any_point(), c = any_point();
    bool inside = disguised && pick(2);
    int kind = pick(5);
    if (inside)
        disguise(z, true);
    if (kind < 3) {
        static const char *const odd[] = {"", "sin", "tanh"};
        snprintf(factor, TEXT, "%s((%.900s-(%.6f%+.6fi))/2)", odd[kind], z, creal(a), cimag(a));
        m->root[m->count++] = a;
    } else {
        snprintf(factor, TEXT, "(%s(%.900s-(%.6f%+.6fi))-(%.6f%+.6fi))", kind == 3 ? "sqrt" : "log", z,
                 creal(a), cimag(a), creal(c), cimag(c));
        if (kind == 4 || creal(c) > 0)
            m->root[m->count++] = a + (kind == 3 ? c * c : cexp(c));
    }
    if (disguised && !inside)
        disguise(factor, false);
    size_t length = strlen(m->text);
    snprintf(m->text + length, TEXT - length, "%s%.1200s", length ? "*" : "", factor);
}

static struct verdict one_formula(long i)
{
    struct made m = {"", {0}, 0};
    int factors = 1 + pick(3), chosen = pick(factors + 1);
    for (int k = 0; k < factors; k++)
        add_factor(&m, k == chosen);
    if (chosen == factors)
        disguise(m.text, false);
    struct shape region = rectangle(-1.0000003 - 1.0000003 * I, 1.0000003 + 1.0000003 * I);
    struct function *f = formula(m.text);
    struct search s = solve(f, &region, i % 8 == 7);
    size_t expected = 0, found = 0;
    for (const double complex *z = m.root; z < m.root + m.count; z++) {
        expected += shape_holds(&region, *z, 0);
        for (const struct root *r = s.roots; r < s.roots + s.root_count; r++)
            found += r->order == 1 && magnitude(r->z - *z) <= r->error + 1e-15 && r->error < 1e-10;
    }
    bool right = found == s.root_count && (found == expected || s.gap_count);
    if (!right || s.gap_count)
        printf("case %ld: %s\n    '%s' from=-1-1i to=1+1i\n", i, right ? s.gaps[0].reason : "WRONG", m.text);
    struct verdict verdict = {s.root_count, !right, s.gap_count > 0};
    search_free(&s);
    function_free(f);
    return verdict;
}

TEST(random_formulas_that_cancel)
{
    run_cases("formulas that cancel", case_count(240) / 8, one_formula);
}

RUN(cmocka_unit_test(random_formulas_that_cancel))
