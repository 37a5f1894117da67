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

struct stack step_fiber(int m, double k, double a, double complex eps_c, double complex eps_b)
{
    return (struct stack){
        &geometries[CYLINDER], .m = m,      .k = k,
        .cut = -PI / 2,        .layers = 1, .layer = {{a, 0, {eps_c, 1}}, {INFINITY, 0, {eps_b, 1}}}};
}

struct function *formula(const char *text)
{
    static struct values none;
    struct complaint complaint;
    struct function *function =
        expression_function(text, (struct vocabulary){"z", &none, false, .unit = NULL}, &complaint);
    if (!function)
        fail_msg("%s: %s", text, complaint.text);
    return function;
}

struct search solve(const struct function *function, const struct shape *region, bool derivative_free)
{
    struct search search = {.function = function, .derivative_free = derivative_free};
    struct shape guided = half_plane_of(function);
    search_all(&search, region ? region : &guided);
    roots_sort(search.roots, search.root_count, is_of_beta(function));
    return search;
}

static void print_operand(const char *name, const char *suffix, double complex z)
{
    printf(cimag(z) != 0 ? " %s%s=%.17g%+.17gi" : " %s%s=%.17g", name, suffix, creal(z), cimag(z));
}

static void print_medium(const struct stack *f, int i)
{
    bool slab = f->geometry == &geometries[SLAB], lone = f->layers == 1 && !slab;
    char suffix[16];
    snprintf(suffix, sizeof suffix,
             i == f->layers   ? "_b"
             : lone           ? "_c"
             : slab && i == 0 ? "_s"
                              : "%d",
             i + !slab);
    if (i < f->layers && i >= slab)
        print_operand(slab ? "d" : "a", lone ? "" : suffix,
                      slab ? f->layer[i].thickness : f->layer[i].radius);
    if (stack_is_conductor(f, i))
        printf(" eps%s=pec", suffix);
    else if (i != f->target || f->unknown != PERMITTIVITY)
        print_operand("eps", suffix, f->layer[i].medium.eps);
    if (medium_is_anisotropic(&f->layer[i].medium) && !stack_is_conductor(f, i)) {
        char axial[20];
        snprintf(axial, sizeof axial, "%s_z", suffix);
        print_operand("eps", axial, f->layer[i].medium.eps_z);
    }
    if (f->layer[i].sheet != 0)
        print_operand("sigma", suffix, f->layer[i].sheet);
    if ((f->layer[i].medium.mu != 1 || slab) && (i != f->target || f->unknown != PERMEABILITY))
        print_operand("mu", suffix, f->layer[i].medium.mu);
}

void print_case(const struct stack *f, const struct shape *region)
{
    static const char *const names[] = {"fiber", "slab", "sphere"}, *const unknowns[] = {"beta", "eps", "k",
                                                                                         "mu"};
    printf("%s-%s", names[f->geometry - geometries], unknowns[f->unknown]);
    if (f->geometry != &geometries[SLAB])
        printf(f->geometry == &geometries[SPHERE] ? " l=%d" : " m=%d", f->m);
    if (f->polarisation)
        printf(f->polarisation == ONLY_TE ? " pol=TE" : " pol=TM");
    if (f->unknown != WAVENUMBER)
        print_operand("k", "", f->k);
    if (f->geometry != &geometries[SPHERE])
        print_operand(f->unknown == BETA_SQUARED ? "cut" : "beta", "",
                      f->unknown == BETA_SQUARED ? f->cut / PI * 180 : f->beta);
    if (f->geometry == &geometries[SLAB] && f->unknown == BETA_SQUARED)
        print_operand("cut_s", "", f->inner_cut / PI * 180);
    if (f->unknown == PERMITTIVITY || f->unknown == PERMEABILITY)
        printf(" layer=%d", f->target + (f->geometry != &geometries[SLAB]));
    if (f->bend > 0)
        print_operand("bend", "", f->bend);
    for (int i = 0; i <= f->layers; i++)
        print_medium(f, i);
    if (region) {
        print_operand("from", "", region->box.lo);
        print_operand("to", "", region->box.hi);
    }
    printf("\n");
}
