/*
 * Both functions start from Debye's expansion (DLMF 10.19), at a point where it converges to rounding and has
 * one exponential only. From there each is carried in the direction in which it grows: J by the recurrence in
 * its order, and H by Taylor series in its argument. Where one of them would fall instead, it comes from
 * 2J = H⁽¹⁾ + H⁽²⁾.
 */
#include "special/complex_order.h"

#include "base/scaled.h"

#include <string.h>

#define MOST_DEBYE_TERMS 40
#define LEAST_DEBYE_XI 18.0 /* its kth term is about k/2ξ of the last, with 1/ξ = (1 + 3|ν/s|²)/|s| */
#define MOST_TAYLOR_TERMS 80
#define MOST_ORDERS 1e7 /* steps of the recurrence */
#define MOST_STEPS 1e5  /* Taylor series */
#define STEP_PHASE 2.5  /* radians or nepers in one of those */

/* A second exponential is exp(−2 Re ξ) of the first, which is below rounding from this Re ξ on. */
#define ONE_EXPONENTIAL 19.0

/* Within this many radians of real ν and x, the first Taylor term about them is exact. */
#define NEARLY_REAL 1e-6

#define MOST_NEPERS_LOST 2.0 /* by which J may fall behind the other solution of its recurrence */

static const struct cylinder_function failure = {{NAN, NAN}, {NAN, NAN}, {NAN, NAN}};

/*
 * Sets the value and the slope of exp(−ξ)/sqrt(2πs) Σ U_k(ν/s)/ν^k, where s² = ν² − x² and ξ = να − s. Each
 * U_k is held as its terms in (ν/s)^n, for n = k + 2j, and V_k has (1 + 2n)/(1 − 2n) times those. False if
 * the sum does not converge.
 */
static bool sum_debye(double complex nu, double complex s, struct cylinder_function *z)
{
    double complex term[MOST_DEBYE_TERMS + 1] = {1}, per_s = reciprocal(s), p = nu * per_s, p2 = p * p;
    double complex of_n[3 * MOST_DEBYE_TERMS + 1] = {1}, times_j[3 * MOST_DEBYE_TERMS + 1] = {0};
    double size = 1;
    int k = 0;
    if (!(magnitude(per_s) * (1 + 3 * magnitude(p2)) < 1 / LEAST_DEBYE_XI))
        return false;
    while (size > DBL_EPSILON / 4) {
        double before = size;
        size = 0;
        for (int j = ++k; j >= 0; j--) {
            int n = k + 2 * j;
            double eighth = 0.125 / n;
            double complex lower = j ? ((n - 3) / 2.0 + 5 * eighth) * times(p2, term[j - 1]) : 0;
            term[j] = times(per_s, ((n - 1) / 2.0 + eighth) * term[j] - lower);
            size += fabs(creal(term[j])) + fabs(cimag(term[j]));
            of_n[n] += term[j];
            times_j[n] += j * term[j];
        }
        if (k == MOST_DEBYE_TERMS || !(size < 2 * before))
            return false;
    }
    double complex sum[2] = {0, 0}, by_j[2] = {0, 0}, by_n[2] = {0, 0}, per_nu = nu == 0 ? 0 : reciprocal(nu);
    for (int n = 3 * k; n >= 0; n--)
        for (int i = 0; i < 2; i++) {
            double weight = i ? (1 + 2.0 * n) / (1 - 2 * n) : 1;
            sum[i] += weight * of_n[n];
            by_j[i] += 2 * weight * times_j[n];
            by_n[i] += n * weight * of_n[n];
        }
    z->value = (struct dual){sum[0], by_j[0] * per_nu - by_n[0] * p * per_s};
    z->slope = dual_mul((struct dual){s, p}, (struct dual){sum[1], by_j[1] * per_nu - by_n[1] * p * per_s});
    return true;
}

static struct dual debye_scale(double complex nu, double complex s, double complex alpha,
                               double complex log_s)
{
    return (struct dual){s - nu * alpha - (log_s + log(2 * PI)) / 2, -alpha - quotient(nu, 2 * s * s)};
}

/* Moves a power of two from the value and the slope to the scale. */
static void rescale(struct cylinder_function *z, double complex x)
{
    double size = power_of_two_near(magnitude(z->value.v) + magnitude(z->slope.v) / (1 + magnitude(x)));
    z->value = dual_times(1 / size, z->value);
    z->slope = dual_times(1 / size, z->slope);
    z->scale.v += log(size);
}

/* The recurrence is in differences, which do not cancel where the order is near x. */
static struct cylinder_function j_by_recurrence(double complex nu, double complex x)
{
    struct cylinder_function z;
    double orders = ceil(larger(fabs(creal(x)) - creal(nu), 0)), more = ceil(2 + cbrt(magnitude(x)));
    for (;;) {
        double complex mu = nu + orders, below = csqrt(mu - x), above = csqrt(mu + x), s = below * above;
        if (!(orders < MOST_ORDERS))
            return failure;
        if (sum_debye(mu, s, &z)) {
            z.scale = debye_scale(mu, s, clog(mu + s) - clog(x), clog(below) + clog(above));
            break;
        }
        orders += more;
        more = ceil(1.3 * more);
    }
    double complex per_x = reciprocal(x);
    for (long n = (long)orders; n > 0; n--) {
        struct dual apart = {(nu - x) + (double)n, 1}, rise = dual_add(dual_mul(apart, z.value), z.slope);
        z.value = dual_add(z.value, dual_times(per_x, rise));
        z.slope = dual_add(dual_mul(dual_plus(-1, apart), z.value), rise);
        if (norm2(z.value.v) > 1e60)
            rescale(&z, x);
    }
    rescale(&z, x);
    return z;
}

/* From x to x(1 + u), by the Taylor series that Bessel's equation gives. */
static void taylor_step(double complex nu, double complex x, double complex u, struct cylinder_function *z)
{
    struct dual c[4] = {{0, 0}, {0, 0}, z->value, dual_times(u, z->slope)}; /* the terms n − 2 to n + 1 */
    struct dual value = dual_add(c[2], c[3]), slope = c[3];
    double complex u2 = u * u, apart = (x - nu) * (x + nu) * u2, first = 2 * x * x * u2 * u,
                   second = first * u / 2;
    double limit = 1e-36 * (norm2(c[2].v) + norm2(c[3].v));
    for (int n = 0; n < MOST_TAYLOR_TERMS && (n < 3 || norm2(c[2].v) + norm2(c[3].v) > limit); n++) {
        struct dual sum = dual_add(dual_times((n + 1.0) * (2 * n + 1) * u, c[3]),
                                   dual_mul((struct dual){apart + n * n * u2, -2 * nu * u2}, c[2]));
        sum = dual_add(sum, dual_add(dual_times(first, c[1]), dual_times(second, c[0])));
        memmove(c, c + 1, 3 * sizeof *c);
        c[3] = (struct dual){sum.v / -((n + 1) * (n + 2)), sum.d / -((n + 1) * (n + 2))};
        value = dual_add(value, c[3]);
        slope = dual_add(slope, (struct dual){(n + 2) * c[3].v, (n + 2) * c[3].d});
    }
    z->value = value;
    z->slope = dual_times(quotient(1 + u, u), slope);
    rescale(z, x);
}

/* Debye's expansion of H, unless it does not converge or a turning point at x = ν or −ν adds a second term.
 */
static bool hankel_by_debye(double complex nu, double complex x, struct cylinder_function *z)
{
    double complex c = nu / x, square = (x - nu) * (x + nu) / (x * x);
    double complex w = csqrt(cimag(square) == 0 ? CMPLX(creal(square), 0) : square), s = I * x * w;
    double complex alpha = -clog(magnitude(c + I * w) > 1 ? reciprocal(c + I * w) : c - I * w);
    alpha += cimag(alpha) < -PI / 2 ? 2 * PI * I : 0; /* it is i·acos(ν/x) */
    double xi = creal(nu * alpha - s);
    if (fabs(xi) < ONE_EXPONENTIAL || fabs(xi + PI * cimag(nu)) < ONE_EXPONENTIAL || !sum_debye(nu, s, z))
        return false;
    z->scale = dual_plus(LOG_2, debye_scale(nu, s, alpha, I * PI / 2 + clog(x) + clog(w)));
    return true;
}

/* H falls all the way from x to x + i∞, unless ν/x is real and above 1 somewhere on that line. */
static struct cylinder_function hankel_from_above(double complex nu, double complex x)
{
    struct cylinder_function z;
    double height = 0;
    while (!hankel_by_debye(nu, x + I * height, &z)) {
        height = 1.25 * height + 2 + cbrt(magnitude(x));
        if (!(height < 1e3 + 10 * (magnitude(x) + magnitude(nu))))
            return failure;
    }
    for (long steps = 0; height > 0; steps++) {
        double complex at = x + I * height;
        double size = magnitude(at), rate = sqrt(magnitude((nu - at) * (nu + at))) + 2 * cbrt(size * size);
        double next = larger(height - size * smaller(STEP_PHASE / rate, 0.3), 0);
        if (steps == (long)MOST_STEPS)
            return failure;
        taylor_step(nu, at, quotient((x + I * next) - at, at), &z);
        height = next;
    }
    return z;
}

static struct dual conjugate(struct dual a)
{
    return (struct dual){conj(a.v), conj(a.d)};
}

/* H⁽²⁾, which is the mirror image of H⁽¹⁾, along the line downwards from x. */
static struct cylinder_function second_hankel(double complex nu, double complex x)
{
    struct cylinder_function h = hankel_from_above(conj(nu), conj(x));
    return (struct cylinder_function){conjugate(h.value), conjugate(h.slope), conjugate(h.scale)};
}

/* a·f + b·g */
static struct cylinder_function mixture(double a, struct cylinder_function f, double b,
                                        struct cylinder_function g)
{
    struct dual scale = creal(f.scale.v) > creal(g.scale.v) ? f.scale : g.scale;
    double complex of_f = a * cexp(f.scale.v - scale.v), of_g = b * cexp(g.scale.v - scale.v);
    struct dual share_f = {of_f, of_f * (f.scale.d - scale.d)},
                share_g = {of_g, of_g * (g.scale.d - scale.d)};
    return (struct cylinder_function){dual_add(dual_mul(share_f, f.value), dual_mul(share_g, g.value)),
                                      dual_add(dual_mul(share_f, f.slope), dual_mul(share_g, g.slope)),
                                      scale};
}

/*
 * On its way down to ν the recurrence may pass an order tx, with t real and |t| < 1. Below it the other
 * solution gains on J, by 2|Im acos(ν/x)| nepers a step at the end, and half that on average.
 */
static double nepers_lost(double complex nu, double complex x)
{
    double t = cimag(nu) / cimag(x), steps = t * creal(x) - creal(nu);
    return fabs(t) < 1 && steps > 0 ? steps * fabs(cimag(cacos(nu / x))) : 0;
}

/* Left of the imaginary axis, J_ν(x) = exp(iπν) J_ν(−x). */
struct cylinder_function bessel_j_of_order(double complex nu, double complex x)
{
    if (!(nepers_lost(nu, x) > MOST_NEPERS_LOST))
        return j_by_recurrence(nu, x);
    double complex right = creal(x) < 0 ? -x : x, turn = creal(x) < 0 ? I * PI : 0;
    struct cylinder_function j = mixture(0.5, hankel_from_above(nu, right), 0.5, second_hankel(nu, right));
    j.scale = dual_add(j.scale, (struct dual){turn * nu, turn});
    return j;
}

/* Where the line upwards would not do, the one downwards does. */
static struct cylinder_function hankel_anywhere(double complex nu, double complex x)
{
    if (!(cimag(nu * conj(x)) > 0 && creal(nu) > creal(x)))
        return hankel_from_above(nu, x);
    return mixture(2, bessel_j_of_order(nu, x), -1, second_hankel(nu, x));
}

/*
 * For real ν and x the Wronskian gives Im(xH′/H) = 2/(π|H|²), however small that is. Points close to those
 * are reached by one Taylor term.
 */
struct cylinder_function hankel_of_order(double complex nu, double complex x)
{
    double size = magnitude(x), rate = sqrt(magnitude((nu - x) * (nu + x))) / size + 1 / cbrt(size);
    if (!((fabs(cimag(nu)) + fabs(cimag(x))) * rate < NEARLY_REAL))
        return hankel_anywhere(nu, x);
    double n = creal(nu), r = creal(x), shift = cimag(x) / r;
    struct cylinder_function z = hankel_anywhere(n, r);
    struct dual ratio = dual_div(z.slope, z.value),
                scale = {z.scale.v + clog(z.value.v), z.scale.d + quotient(z.value.d, z.value.v)};
    double flux = 2 / PI * exp(-2 * creal(scale.v));
    ratio = (struct dual){CMPLX(creal(ratio.v), flux), CMPLX(creal(ratio.d), -2 * flux * creal(scale.d))};
    scale.v += I * (cimag(nu) * scale.d + shift * ratio.v);
    ratio.v += I * (cimag(nu) * ratio.d + shift * ((n - r) * (n + r) - ratio.v * ratio.v));
    return (struct cylinder_function){{1, 0}, ratio, scale};
}
