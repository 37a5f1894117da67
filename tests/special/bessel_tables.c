/* The tables of I_m and K_m against Arb, on the principal sheet and the two beside it. */
#include "oracle.h"
#include "special/bessel_table.h"
#include "special/k_cache.h"
#include "support.h"

#define HIGHEST 60

static double complex as_number(struct scaled x)
{
    return scaled_product(x, (struct scaled){1, 0});
}

/* The error is measured against two neighbouring orders, since one may be near a zero. */
static void check(enum bessel_kind kind, const struct scaled *table, int m, double complex x)
{
    double complex want = oracle_bessel(kind, m, x);
    double size = cabs(want) + (cabs(x) > m ? cabs(oracle_bessel(kind, m + 1, x)) : 0);
    assert_near(as_number(table[m]), want, 2e-14 * (10 + cabs(x)) * size);
}

TEST(tables_agree_with_arb)
{
    struct scaled i[HIGHEST + 1], k[HIGHEST + 1];
    for (long number = 0; number < case_count(1500) / 5; number++) {
        seed(number);
        double complex log_x = CMPLX(uniform(-5, 5.5), pick(3) ? uniform(-3.1, 3.1) : (pick(2) - 0.5) * PI),
                       x = cexp(log_x);
        int n = 1 + pick(HIGHEST), m = pick(n + 1);
        bessel_table(n, x, log_x, i, k);
        check(BESSEL_I, i, m, x);
        check(BESSEL_K, k, m, x);
    }
}

/*
 * A few rays take turns, so that pieces are used again, and replaced. Some lie just left of the imaginary
 * axis.
 */
TEST(cached_tables_agree_with_arb)
{
    static struct k_cache cache;
    static const double angles[] = {0, 0.7, -PI / 2, -PI / 2 - 1e-6, -1.6, 2.3, -2.4, 3};
    struct scaled spare[HIGHEST + 1], k[HIGHEST + 1];
    for (long number = 0; number < case_count(1500) / 2; number++) {
        seed(number);
        double complex log_x = CMPLX(uniform(-7, 5.5), angles[pick(COUNT(angles))]), x = cexp(log_x);
        int n = 1 + pick(HIGHEST);
        k_cache_table(&cache, n, x, log_x, spare, k);
        check(BESSEL_K, k, pick(n + 1), x);
    }
}

/* I_m K_{m+1} + I_{m+1} K_m = 1/x, where both are far outside the range of doubles. */
TEST(high_orders_keep_the_wronskian)
{
    static struct scaled i[2001], k[2001];
    const double complex x = 1e-3 + 2e-3 * I;
    bessel_table(2000, x, clog(x), i, k);
    assert_true(k[2000].twos > 30000);
    assert_near(x * (scaled_product(i[1999], k[2000]) + scaled_product(i[2000], k[1999])), 1, 1e-12);
}

RUN(cmocka_unit_test(tables_agree_with_arb), cmocka_unit_test(cached_tables_agree_with_arb),
    cmocka_unit_test(high_orders_keep_the_wronskian))
