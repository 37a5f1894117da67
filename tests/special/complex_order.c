/* Bessel and Hankel functions of complex order, against Arb. */
#include "special/complex_order.h"
#include "oracle.h"
#include "support.h"

/* Half of the orders are near the turning point. The argument is a dielectric's, a metal's or anything
 * between. */
static void random_point(double complex *nu, double complex *x)
{
    double size = log_uniform(0.05, 600);
    *x = size * direction(pick(2) ? 0 : pick(3) ? uniform(-0.3, PI / 2) : PI / 2);
    *nu = pick(2) ? *x + log_uniform(0.1, 30) * cbrt(size) * direction(uniform(-PI, PI))
                  : size * log_uniform(0.03, 4) * direction(pick(3) ? uniform(-PI / 2, PI / 2) : 0);
    *nu = CMPLX(fabs(creal(*nu)), pick(5) ? cimag(*nu) : 0);
}

static struct verdict check_point(long number, bool hankel, double complex nu, double complex x)
{
    double complex logarithm, ratio, moved[2], ignored;
    bool wrong = false;
    struct cylinder_function z = hankel ? hankel_of_order(nu, x) : bessel_j_of_order(nu, x);
    oracle_of_order(hankel, nu, x, &logarithm, &ratio);
    /* Beside a zero, the value and the slope are each known to a share of the larger of them. */
    double size = magnitude(nu) + magnitude(x) + 10,
           rate = sqrt(magnitude((nu - x) * (nu + x))) + cbrt(size * size);
    double tolerance = 1e-14 * (size + 20) * (1 + magnitude(ratio) / rate) * (1 + log(size / magnitude(x)));
    wrong |= !(magnitude(z.value.v * cexp(z.scale.v - logarithm) - 1) <= tolerance);
    wrong |= !(magnitude(z.slope.v / z.value.v - ratio) <= tolerance * (rate + magnitude(ratio)));
    for (int side = 0; side < 2 && number % 4 == 0 && magnitude(ratio) < 3 * rate; side++)
        oracle_of_order(hankel, nu + (side ? 0x1p-18 : -0x1p-18), x, &ignored, &moved[side]);
    if (number % 4 == 0 && magnitude(ratio) < 3 * rate)
        wrong |= !(magnitude(dual_div(z.slope, z.value).d - (moved[1] - moved[0]) * 0x1p17) <= 1e-5 * rate);
    if (wrong)
        printf("case %ld: %c of the order %.17g%+.17gi at %.17g%+.17gi is off by %g, with tolerance %g\n",
               number, hankel ? 'H' : 'J', creal(nu), cimag(nu), creal(x), cimag(x),
               magnitude(z.value.v * cexp(z.scale.v - logarithm) - 1), tolerance);
    return (struct verdict){1, wrong, false};
}

static struct verdict one_point(long number)
{
    double complex nu, x;
    random_point(&nu, &x);
    return check_point(number, number % 3, nu, x);
}

/* The recurrence down to such an order passes one that is a real multiple of x, between −x and x. */
static struct verdict one_point_past_the_zeros(long number)
{
    double complex x = log_uniform(5, 600) * direction(uniform(-PI / 4, 3 * PI / 4));
    double share = copysign(uniform(0, 1), creal(x));
    return check_point(number, false, share * CMPLX(uniform(0, 1) * creal(x), cimag(x)), x);
}

TEST(j_where_its_recurrence_is_unstable)
{
    run_cases("steep orders", case_count(300) / 5, one_point_past_the_zeros);
}

TEST(any_order_and_argument)
{
    run_cases("complex orders", case_count(300), one_point);
}

RUN(cmocka_unit_test(any_order_and_argument), cmocka_unit_test(j_where_its_recurrence_is_unstable))
