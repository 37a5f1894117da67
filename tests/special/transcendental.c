/* The special functions of formulas, with their derivatives, against Arb over the whole plane. */
#include "arb_headers.h"
#include "formula/cuts/branch.h"
#include "support.h"

#define TOLERANCE 2e-13 /* times one more than the condition number */

typedef void arb_function(acb_t result, const acb_t order, const acb_t z, slong bits);

#define OF_Z(name, call)                                                    \
    static void name(acb_t f, const acb_t order, const acb_t z, slong bits) \
    {                                                                       \
        (void)order;                                                        \
        call;                                                               \
    }

OF_Z(erf_of, acb_hypgeom_erf(f, z, bits))
OF_Z(erfc_of, acb_hypgeom_erfc(f, z, bits))
OF_Z(gamma_of, acb_gamma(f, z, bits))
OF_Z(loggamma_of, acb_lgamma(f, z, bits))
OF_Z(zeta_of, acb_zeta(f, z, bits))
OF_Z(lambertw_of, acb_lambertw(f, z, &(fmpz){0}, 0, bits))
OF_Z(ai_of, acb_hypgeom_airy(f, NULL, NULL, NULL, z, bits))
OF_Z(ai_prime_of, acb_hypgeom_airy(NULL, f, NULL, NULL, z, bits))
OF_Z(bi_of, acb_hypgeom_airy(NULL, NULL, f, NULL, z, bits))
OF_Z(bi_prime_of, acb_hypgeom_airy(NULL, NULL, NULL, f, z, bits))

static void faddeeva_of(acb_t f, const acb_t order, const acb_t z, slong bits)
{
    acb_t x;
    acb_init(x);
    acb_div_onei(x, z);
    erfc_of(f, order, x, bits);
    acb_sqr(x, x, bits);
    acb_exp(x, x, bits);
    acb_mul(f, f, x, bits);
    acb_clear(x);
}

/* J + side·iY */
static void hankel(acb_t f, const acb_t order, const acb_t z, slong bits, int side)
{
    acb_t y;
    acb_init(y);
    acb_hypgeom_bessel_jy(f, y, order, z, bits);
    acb_mul_onei(y, y);
    acb_addmul_si(f, y, side, bits);
    acb_clear(y);
}

OF_Z(hankel1_of, hankel(f, order, z, bits, 1))
OF_Z(hankel2_of, hankel(f, order, z, bits, -1))

enum order { NONE, REAL, SPHERICAL_ORDER };

static const struct special {
    const char *name;
    arb_function *exact;
    enum order order;
    double largest;
} specials[] = {{"erf", erf_of, NONE, 1e3},
                {"erfc", erfc_of, NONE, 1e3},
                {"faddeeva", faddeeva_of, NONE, 1e4},
                {"gamma", gamma_of, NONE, 1e4},
                {"loggamma", loggamma_of, NONE, 1e8},
                {"zeta", zeta_of, NONE, 1e3},
                {"lambertw", lambertw_of, NONE, 1e30},
                {"airyai", ai_of, NONE, 1e3},
                {"airyaiprime", ai_prime_of, NONE, 1e3},
                {"airybi", bi_of, NONE, 1e3},
                {"airybiprime", bi_prime_of, NONE, 1e3},
                {"besselj", acb_hypgeom_bessel_j, REAL, 500},
                {"bessely", acb_hypgeom_bessel_y, REAL, 500},
                {"besseli", acb_hypgeom_bessel_i, REAL, 500},
                {"besselk", acb_hypgeom_bessel_k, REAL, 500},
                {"hankel1", hankel1_of, REAL, 500},
                {"hankel2", hankel2_of, REAL, 500},
                {"sphbesselj", acb_hypgeom_bessel_j, SPHERICAL_ORDER, 500},
                {"sphbessely", acb_hypgeom_bessel_y, SPHERICAL_ORDER, 500},
                {"sphhankel1", hankel1_of, SPHERICAL_ORDER, 500},
                {"sphhankel2", hankel2_of, SPHERICAL_ORDER, 500}};

static void exact_value(const struct special *s, double m, const acb_t z, slong bits, acb_t f)
{
    acb_t x;
    acb_init(x);
    acb_set_d(x, m + (s->order == SPHERICAL_ORDER ? 0.5 : 0));
    s->exact(f, x, z, bits);
    if (s->order == SPHERICAL_ORDER) { /* times sqrt(π/2)/sqrt(z) */
        acb_const_pi(x, bits);
        acb_mul_2exp_si(x, x, -1);
        acb_sqrt(x, x, bits);
        acb_mul(f, f, x, bits);
        acb_rsqrt(x, z, bits);
        acb_mul(f, f, x, bits);
    }
    acb_clear(x);
}

static double complex scaled(acb_t f, double twos)
{
    acb_mul_2exp_si(f, f, (slong)-twos);
    return CMPLX(arf_get_d(arb_midref(acb_realref(f)), ARF_RND_NEAR),
                 arf_get_d(arb_midref(acb_imagref(f)), ARF_RND_NEAR));
}

/*
 * Over 2^twos. The derivative is a difference across 2^−80 of z, away from the origin and so along any cut.
 */
static struct dual exact_dual(const struct special *s, double m, double complex z, double twos)
{
    acb_t x, step, f, g;
    acb_init(x), acb_init(step), acb_init(f), acb_init(g);
    for (slong bits = 256; bits <= 8192; bits *= 2) {
        acb_set_d_d(x, creal(z), cimag(z));
        exact_value(s, m, x, bits, f);
        acb_mul_2exp_si(step, x, -80);
        acb_add(x, x, step, bits);
        exact_value(s, m, x, bits, g);
        acb_sub(g, g, f, bits);
        acb_div(g, g, step, bits);
        if (acb_rel_accuracy_bits(f) > 170)
            break;
    }
    struct dual exact = {scaled(f, twos), scaled(g, twos)};
    acb_clear(x), acb_clear(step), acb_clear(f), acb_clear(g);
    return exact;
}

/* All sizes and phases, with extra weight on the middle sizes and on the axes. */
static double complex random_argument(double largest)
{
    double size = pick(3) ? log_uniform(0.1, 30) : log_uniform(1e-8, largest);
    if (pick(10) == 0)
        return pick(2) ? size : -size;
    return size *
           direction(pick(4) ? uniform(-PI, PI) : PI / 2 * pick(4) + uniform(-1, 1) * log_uniform(1e-9, 0.1));
}

static double random_order(enum order kind)
{
    double size = pick(4) ? uniform(0, 6) : log_uniform(1e-6, 400);
    return kind == SPHERICAL_ORDER ? floor(size)
                                   : (pick(4) ? 1 : -1) * (pick(6) ? size : floor(2 * size) / 2);
}

TEST(values_derivatives_and_error_bounds)
{
    long wrong = 0;
    for (long i = first_case(); i < first_case() + case_count(3000); i++) {
        seed(i);
        const struct special *s = &specials[i % COUNT(specials)];
        double m = random_order(s->order);
        double complex z = random_argument(s->largest);
        char text[80];
        snprintf(text, sizeof text, s->order ? "%s(%.17g,z)" : "%s(z)", s->name, m);
        struct function *f = formula(text);
        struct bounded bounded = program_in_doubles(program_of(f), (struct dual){z, 1});
        struct wide got = bounded.value;
        struct dual want = exact_dual(s, m, z, got.twos);
        double size = cabs(z), scale = cabs(want.v) + size * cabs(want.d), logarithm = fabs(got.twos) / 100;
        double value = cabs(got.x.v - want.v), slope = cabs(got.x.d - want.d);
        double allowed = TOLERANCE * (1 + logarithm) * scale;
        if (!(value <= allowed && value <= bounded.error && slope <= allowed * (1 / size + 1 + size))) {
            printf("%s at %.17g%+.17gi: off by %g of what is allowed, %g of its bound; the slope by %g\n",
                   text, creal(z), cimag(z), value / allowed, value / bounded.error,
                   slope / allowed / (1 / size + 1 + size));
            wrong++;
        }
        function_free(f);
    }
    assert_int_equal(wrong, 0);
}

RUN(cmocka_unit_test(values_derivatives_and_error_bounds))
