#include "support.h"

#include "formula/formula.h"

static uint64_t generator;

void seed(uint64_t value)
{
    generator = value * 0xD1342543DE82EF95U;
}

/* SplitMix64 */
uint64_t random_bits(void)
{
    uint64_t z = generator += 0x9E3779B97F4A7C15U;
    z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9U;
    z = (z ^ z >> 27) * 0x94D049BB133111EBU;
    return z ^ z >> 31;
}

double uniform(double low, double high)
{
    return low + (high - low) * (double)(random_bits() >> 11) * 0x1p-53;
}

double log_uniform(double low, double high)
{
    return exp(uniform(log(low), log(high)));
}

int pick(int count)
{
    return (int)(random_bits() % (uint64_t)count);
}

static long from_environment(const char *name, long usual)
{
    const char *text = getenv(name);
    return text ? strtol(text, NULL, 10) : usual;
}

long case_count(long usual)
{
    return from_environment("WINDING_CASES", usual);
}

long first_case(void)
{
    return from_environment("WINDING_FIRST", 0);
}

struct stack step_fiber(int m, double k, double a, double complex eps_c, double complex eps_b)
{
    return (struct stack){
        .m = m, .k = k, .cut = -PI / 2, .layers = 1, .layer = {{a, eps_c, 1}, {INFINITY, eps_b, 1}}};
}

struct function *formula(const char *text)
{
    static struct values none;
    struct complaint complaint;
    struct function *function = expression_function(text, &none, false, &complaint);
    if (!function)
        fail_msg("%s: %s", text, complaint.text);
    return function;
}

struct search solve(const struct function *function, const struct shape *region, bool derivative_free)
{
    struct search search = {.function = function, .derivative_free = derivative_free};
    struct shape guided = guided_region(function);
    search_all(&search, region ? region : &guided);
    roots_sort(search.roots, search.root_count, is_of_beta(function));
    return search;
}

static void print_operand(const char *name, const char *suffix, double complex z)
{
    printf(cimag(z) != 0 ? " %s%s=%.17g%+.17gi" : " %s%s=%.17g", name, suffix, creal(z), cimag(z));
}

void print_case(const struct stack *f, const struct shape *region)
{
    static const char *const names[] = {"fiber-beta", "fiber-eps", "fiber-k"};
    printf("%s m=%d", f->layers > 1 ? "layered-beta" : names[f->unknown], f->m);
    if (f->unknown != WAVENUMBER)
        print_operand("k", "", f->k);
    print_operand(f->unknown == BETA_SQUARED ? "cut" : "beta", "",
                  f->unknown == BETA_SQUARED ? f->cut / PI * 180 : f->beta);
    for (int i = 0; i <= f->layers; i++) {
        char suffix[16] = "_b";
        if (i < f->layers) {
            snprintf(suffix, sizeof suffix, f->layers > 1 ? "%d" : "_c", i + 1);
            print_operand("a", f->layers > 1 ? suffix : "", f->layer[i].radius);
        }
        if (i > 0 || f->unknown != PERMITTIVITY)
            print_operand("eps", suffix, f->layer[i].eps);
        if (f->layer[i].mu != 1)
            print_operand("mu", suffix, f->layer[i].mu);
    }
    if (region) {
        print_operand("from", "", region->box.lo);
        print_operand("to", "", region->box.hi);
    }
    printf("\n");
}
