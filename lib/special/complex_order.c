/*
 * Both functions start from Debye's expansion (DLMF 10.19), at a point where it converges to rounding and has
 * one exponential only. From there each is carried in the direction in which it grows: J by the recurrence in
 * its order, and H by Taylor series in its argument.
 */
#include "special/complex_order.h"

#define MOST_DEBYE_TERMS 40
#define MOST_TAYLOR_TERMS 80
#define MOST_ORDERS 1e7 /* steps of the recurrence */
#define MOST_STEPS 1e5  /* Taylor series */
#define STEP_PHASE 2.5  /* radians or nepers in one of those */

/* A second exponential is exp(−2 Re ξ) of the first, which is below rounding from this Re ξ on. */
#define ONE_EXPONENTIAL 19.0

/* Within this many radians of real ν and x, the first Taylor term about them is exact. */
#define NEARLY_REAL 1e-6

static const struct cylinder_function failure = {{NAN, NAN}, {NAN, NAN}, {NAN, NAN}};

/*
 * Sets the value and the slope of exp(−ξ)/sqrt(2πs) Σ U_k(ν/s)/ν^k, where s² = ν² − x² and ξ = να − s. Each
 * U_k is held as its terms in (ν/s)^n, for n = k + 2j, and V_k has (1 + 2n)/(1 − 2n) times those. False if
 * the sum does not converge.
 */
static bool sum_debye(double complex nu, double complex s, struct cylinder_function *z)
{
    double complex term[MOST_DEBYE_TERMS + 1] = {1}, per_s = reciprocal(s), p = nu * per_s;
    double complex sum[2] = {1, 1}, by_j[2] = {0, 0}, by_n[2] = {0, 0};
    double size = 1;
    for (int k = 1; size > DBL_EPSILON / 4; k++) {
        double before = size;
        size = 0;
        for (int j = k; j >= 0; j--) {
            double n = k + 2 * j, weight[2] = {1, (1 + 2 * n) / (1 - 2 * n)};
            term[j] = per_s * (((n - 1) / 2 + 1 / (8 * n)) * term[j] -
                               (j ? ((n - 3) / 2 + 5 / (8 * n)) * p * p * term[j - 1] : 0));
            size += fabs(creal(term[j])) + fabs(cimag(term[j]));
            for (int i = 0; i < 2; i++) {
                sum[i] += weight[i] * term[j];
                by_j[i] += weight[i] * 2 * j * term[j];
                by_n[i] += weight[i] * n * term[j];
            }
        }
        if (k == MOST_DEBYE_TERMS || !(size < 2 * before))
            return false;
    }
    double complex per_nu = nu == 0 ? 0 : reciprocal(nu);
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
struct cylinder_function bessel_j_of_order(double complex nu, double complex x)
{
    struct cylinder_function z;
    double orders = ceil(larger(fabs(creal(x)) - creal(nu), 0)), more = ceil(2 + cbrt(magnitude(x)));
    for (;; orders += more, more = ceil(1.3 * more)) {
        double complex mu = nu + orders, below = csqrt(mu - x), above = csqrt(mu + x), s = below * above;
        if (!(orders < MOST_ORDERS))
            return failure;
        if (sum_debye(mu, s, &z)) {
            z.scale = debye_scale(mu, s, clog(mu + s) - clog(x), clog(below) + clog(above));
            break;
        }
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

/* From x to x + h, by the series in t = log x, in which Z″ = (ν² − x²e^2t)Z. */
static void taylor_step(double complex nu, double complex x, double complex h, struct cylinder_function *z)
{
    double complex ratio = h / (2 * x + h), t = 2 * catanh(ratio), growth[MOST_TAYLOR_TERMS];
    struct dual own = {(nu - x) * (nu + x) * t * t, 2 * nu * t * t},
                term[MOST_TAYLOR_TERMS + 2] = {z->value, dual_times(t, z->slope)};
    struct dual value = dual_add(term[0], term[1]), slope = term[1];
    double limit = 1e-36 * (norm2(term[0].v) + norm2(term[1].v));
    growth[0] = -x * x * t * t;
    for (int n = 0; n < MOST_TAYLOR_TERMS && (n < 3 || norm2(term[n].v) + norm2(term[n + 1].v) > limit);
         n++) {
        struct dual sum = dual_mul(own, term[n]);
        growth[n] = n ? growth[n - 1] * 2 * t / n : growth[0];
        for (int j = 1; j <= n; j++)
            sum = dual_add(sum, dual_times(growth[j], term[n - j]));
        term[n + 2] = dual_times(1.0 / ((n + 1) * (n + 2)), sum);
        value = dual_add(value, term[n + 2]);
        slope = dual_add(slope, dual_times(n + 2, term[n + 2]));
    }
    z->value = value;
    z->slope = dual_times(reciprocal(t), slope);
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
        taylor_step(nu, at, (x + I * next) - at, &z);
        height = next;
    }
    return z;
}

static struct dual conjugate(struct dual a)
{
    return (struct dual){conj(a.v), conj(a.d)};
}

/* Where the line upwards would not do, H = 2J − H⁽²⁾, and the mirror image of that line gives H⁽²⁾. */
static struct cylinder_function hankel_anywhere(double complex nu, double complex x)
{
    if (!(cimag(nu * conj(x)) > 0 && creal(nu) > creal(x)))
        return hankel_from_above(nu, x);
    struct cylinder_function j = bessel_j_of_order(nu, x), h = hankel_from_above(conj(nu), conj(x));
    h = (struct cylinder_function){conjugate(h.value), conjugate(h.slope), conjugate(h.scale)};
    struct dual scale = creal(j.scale.v) > creal(h.scale.v) ? j.scale : h.scale;
    double complex of_j = 2 * cexp(j.scale.v - scale.v), of_h = -cexp(h.scale.v - scale.v);
    struct dual share_j = {of_j, of_j * (j.scale.d - scale.d)},
                share_h = {of_h, of_h * (h.scale.d - scale.d)};
    return (struct cylinder_function){dual_add(dual_mul(share_j, j.value), dual_mul(share_h, h.value)),
                                      dual_add(dual_mul(share_j, j.slope), dual_mul(share_h, h.slope)),
                                      scale};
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
