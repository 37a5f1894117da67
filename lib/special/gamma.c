/* The gamma and zeta functions, by the Euler–Maclaurin formula on the right and by reflection on the left. */
#include "special/transcendental.h"

#define STIRLING_FROM 9.0 /* |z|; ten terms then reach rounding */
#define MOST_TERMS 1e6    /* of zeta's sum */

/* The Bernoulli numbers B_2, B_4, … */
static const double bernoulli[] = {1.0 / 6,       -1.0 / 30,       1.0 / 42,       -1.0 / 30,
                                   5.0 / 66,      -691.0 / 2730,   7.0 / 6,        -3617.0 / 510,
                                   43867.0 / 798, -174611.0 / 330, 854513.0 / 138, -236364091.0 / 2730};

/* Stirling's series (DLMF 5.11.1), after stepping right with Γ(z + 1) = zΓ(z). */
static struct dual log_gamma_right(double complex z)
{
    struct dual sum = {0, 0};
    while (magnitude(z) < STIRLING_FROM) {
        sum = dual_sub(sum, (struct dual){clog(z), reciprocal(z)});
        z += 1;
    }
    double complex per_z = reciprocal(z), term = per_z, logarithm = clog(z);
    sum = dual_add(sum, (struct dual){(z - 0.5) * logarithm - z + 0.5 * log(2 * PI), logarithm - per_z / 2});
    for (int n = 1; n <= 10; n++) {
        sum = dual_add(
            sum, dual_times(bernoulli[n - 1] / (2 * n) * term, (struct dual){1.0 / (2 * n - 1), -per_z}));
        term *= per_z * per_z;
    }
    return sum;
}

/* sin πz, exactly zero at whole numbers. */
static struct wide sine_of_pi(double complex z)
{
    double whole = rint(creal(z)), sign = fmod(whole, 2) == 0 ? 1 : -1;
    double complex x = PI * (z - whole);
    if (fabs(cimag(x)) < 100)
        return wide_number(sign * csin(x), sign * PI * ccos(x));
    double complex up = cimag(x) > 0 ? -I : I;
    return wide_times(-sign * up / 2, wide_exp((struct dual){up * x, up * PI}));
}

/* In the upper half-plane, log sin πz = iπ(½ − z) − log 2 + log(1 − exp(2πiz)) is continuous. */
struct wide log_gamma(double complex z)
{
    if (creal(z) >= 0.5)
        return wide_of(log_gamma_right(z), 0);
    if (cimag(z) < 0) {
        struct wide mirror = log_gamma(conj(z));
        return (struct wide){{conj(mirror.x.v), conj(mirror.x.d)}, mirror.twos};
    }
    double complex x = PI * (z - rint(creal(z))), turn = cexp(2 * I * x),
                   rest = cimag(x) < 1 ? -2 * I * csin(x) * cexp(I * x) : 1 - turn;
    struct dual right = log_gamma_right(1 - z);
    return wide_number(log(2 * PI) - I * PI * (0.5 - z) - clog(rest) - right.v,
                       I * PI + 2 * PI * I * quotient(turn, rest) + right.d);
}

struct wide reciprocal_gamma(double complex z)
{
    if (creal(z) >= 0.5)
        return wide_exp(dual_times(-1, log_gamma_right(z)));
    return wide_times(1 / PI, wide_mul(sine_of_pi(z), wide_chain(wide_exp(log_gamma_right(1 - z)), -1)));
}

struct wide gamma_function(double complex z)
{
    return wide_div(wide_number(1, 0), reciprocal_gamma(z));
}

/* n^(−s), with its derivative in s. */
static struct dual power_of(double n, double complex minus_s)
{
    double complex value = cexp(minus_s * log(n));
    return (struct dual){value, -log(n) * value};
}

/* ζ(s) by the Euler–Maclaurin formula (DLMF 25.2.9). */
static struct dual zeta_right(double complex s)
{
    double terms = creal(s) > 20 ? 12 : 12 + ceil(0.75 * magnitude(s));
    if (!(terms < MOST_TERMS))
        return (struct dual){NAN, NAN};
    struct dual last = power_of(terms, -s),
                sum = dual_add(dual_times(0.5, last),
                               dual_div(dual_times(terms, last), (struct dual){s - 1, 1}));
    struct dual term = dual_mul(dual_times(0.5 / terms, last), (struct dual){s, 1});
    for (int k = 1; k <= (int)COUNT(bernoulli) && creal(s) <= 20; k++) {
        sum = dual_add(sum, dual_times(bernoulli[k - 1], term));
        term = dual_mul(dual_mul(term, (struct dual){s + 2 * k - 1, 1}), (struct dual){s + 2 * k, 1});
        term = dual_times(1 / (terms * terms * (2 * k + 1) * (2 * k + 2)), term);
    }
    for (int n = (int)terms - 1; n >= 1; n--)
        sum = dual_add(sum, power_of(n, -s));
    return sum;
}

/* ζ(s) = 2(2π)^(s−1) sin(πs/2) Γ(1 − s) ζ(1 − s) (DLMF 25.4.2). */
struct wide riemann_zeta(double complex z)
{
    if (creal(z) >= -0.25)
        return wide_of(zeta_right(z), 0);
    struct dual power = dual_add(log_gamma_right(1 - z), (struct dual){(z - 1) * log(2 * PI), -log(2 * PI)});
    struct wide mirror = wide_chain(wide_mul(wide_exp(power), wide_of(zeta_right(1 - z), 0)), -1);
    return wide_times(2, wide_mul(mirror, wide_chain(sine_of_pi(z / 2), 0.5)));
}
