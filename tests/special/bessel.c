/* The Bessel functions against Arb, in scalar code and in every vector kernel. */
#include "oracle.h"
#include "special/ratio_lanes.h"
#include "support.h"

#define TOLERANCE 1e-13
#define WELL_CONDITIONED 30.0 /* the tolerance grows with the condition number above this */

static int random_order(void)
{
    return pick(3) ? (int)log_uniform(1, 1001) - pick(2) : pick(4);
}

/* All sizes and phases, with extra weight on the middle sizes and on the axes. */
static double complex random_argument(void)
{
    double size = pick(3) ? log_uniform(0.3, 2000) : log_uniform(1e-8, 2000);
    return size * direction(pick(4) ? uniform(-PI, PI)
                                    : PI / 2 * (pick(4) - 1) + uniform(-1, 1) * log_uniform(1e-9, 0.1));
}

static void check(const char *name, int m, double complex at, double complex got, double complex want,
                  double condition)
{
    if (!(cabs(got - want) <= TOLERANCE * cabs(want) * larger(condition / WELL_CONDITIONED, 1)))
        fail_msg("%s for m=%d at %.17g%+.17gi is off by %g (condition %g)", name, m, creal(at), cimag(at),
                 cabs(got / want - 1), condition);
}

TEST(ratio_P)
{
    for (long i = 0; i < case_count(1500); i++) {
        seed(i);
        int m = random_order();
        double complex u = random_argument(), U = u * u, P = oracle_P(m, U);
        double condition = cabs((1 - 2.0 * (m + 1) * P + U * P * P) / P);
        struct j_chain c = bessel_j_ratios(m, U);
        vcomplex j[3];
        lanes_j(m, c_all(U), j);
        check("P", m, u, c.j[1] / c.j[0], P, condition);
        check("P in lanes", m, u, c_get(j[1], 0) / c_get(j[0], 0), P, condition);
    }
}

TEST(ratio_Q_on_three_sheets)
{
    for (long i = 0; i < case_count(1500); i++) {
        seed(i);
        int m = random_order(), turns = 0;
        m += m == 0;
        double complex w = random_argument();
        if (creal(w) < 0 && pick(3) == 0)
            turns = cimag(w) > 0 ? -1 : 1;
        double complex log_w = clog(w) + CMPLX(0, 2 * PI * turns), Q = oracle_Q(m, w, turns);
        double condition = cabs((w * w * Q * Q + 2.0 * (m - 1) * Q - 1) / Q);
        /* On the left K is a sum of two terms, whose ratio has the condition number of exp(2w) w^2m. */
        if (creal(w) < 0)
            condition *= 1 + (cabs(w) + m * fabs(creal(log_w))) / (1 + condition) * smaller(condition, 1) / 4;
        vcomplex logarithm = c_all(log_w);
        check("Q", m, w, bessel_k_pair(m, w, log_w).ratio, Q, condition);
        check("Q in lanes", m, w, c_get(lanes_q(m, c_all(w * w), c_all(w), turns ? &logarithm : NULL), 0), Q,
              condition);
    }
}

TEST(the_six_functions_and_their_derivatives)
{
    for (long i = 0; i < case_count(900); i++) {
        seed(i);
        enum bessel_kind kind = pick(6);
        int m = pick(3) ? pick(9) - 4 : pick(60);
        double complex z =
            log_uniform(0.01, 200) * direction(pick(5) ? uniform(-PI, PI) : PI / 2 * (pick(4) - 1)) +
            CMPLX(0, 0);
        double complex f = oracle_bessel(kind, m, z), next = oracle_bessel(kind, m + 1, z);
        double complex slope = m * f / z + (kind == BESSEL_I ? next : -next);
        struct dual got = narrow(bessel_on_sheet(kind, m, z, carg(z)));
        assert_near(got.v, f, 1e-12 * (cabs(f) + cabs(slope * z) / (1 + cabs(z))));
        assert_near(got.d, slope, 1e-12 * (cabs(f) + cabs(slope)));
    }
    assert_near(narrow(bessel_on_sheet(BESSEL_J, 0, 0, carg(0))).v, 1, 0);
    assert_near(narrow(bessel_on_sheet(BESSEL_I, 1, 0, carg(0))).d, 0.5, 0);
}

TEST(zeros_of_J)
{
    for (int i = 0; i < 150; i++) {
        seed(i);
        int m = random_order(), n = (int)log_uniform(1, 300);
        double u = bessel_j_zero(m, n), gap = bessel_j_zero(m, n + 1) - u;
        assert_near(oracle_bessel(BESSEL_J, m, u) / oracle_bessel(BESSEL_J, m + 1, u), 0, 4e-15 * u);
        assert_true(gap > 3.1 && gap < 3.2 + 1.5 * cbrt(m)); /* none was skipped */
    }
}

TEST(tabulated_zeros_of_J_and_those_beside_them)
{
    for (int m = 0; m < 18; m++)
        for (int n = 1; n < 11; n++) {
            double u = bessel_j_zero(m, n);
            assert_near(oracle_bessel(BESSEL_J, m, u) / oracle_bessel(BESSEL_J, m + 1, u), 0, 4e-15 * u);
            assert_true(u < bessel_j_zero(m + 1, n) && bessel_j_zero(m + 1, n) < bessel_j_zero(m, n + 1));
        }
}

TEST(exponential_and_turn_in_lanes)
{
    for (int i = 0; i < 20000; i++) {
        seed(i);
        double x = uniform(-700, 700) * (i % 2 ? 1 : log_uniform(1e-20, 1)), angle = x * log_uniform(1, 1e4);
        assert_near(v_exp(v_all(x))[0] / exp(x), 1, 2 * DBL_EPSILON);
        assert_near(c_get(c_turn(v_all(angle)), 0), CMPLX(cos(angle), sin(angle)),
                    2 * DBL_EPSILON * fmin(fabs(angle), 1) + (fabs(angle) > 1e-8) * DBL_EPSILON);
    }
    assert_true(v_exp(v_all(-1e300))[0] == 0 && isinf(v_exp(v_all(800))[0]) && isnan(v_exp(v_all(NAN))[0]));
}

RUN(cmocka_unit_test(exponential_and_turn_in_lanes), cmocka_unit_test(ratio_P),
    cmocka_unit_test(ratio_Q_on_three_sheets), cmocka_unit_test(the_six_functions_and_their_derivatives),
    cmocka_unit_test(zeros_of_J), cmocka_unit_test(tabulated_zeros_of_J_and_those_beside_them))
