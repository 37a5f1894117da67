/*
 * The reduced Bessel functions k_m in the right half-plane: first the order μ + 1 with |μ| ≤ ½, by Temme's
 * methods (J. Comput. Phys. 19 (1975) 324), then upwards.
 */
#include "special/bessel.h"

#include <gsl/gsl_sf_zeta.h>

/* sinh(x)/x */
static double complex sinhc(double complex x)
{
    return x == 0 ? 1 : csinh(x) / x;
}

/* The odd part of log Γ(1 + μ), over μ (DLMF 5.7.3). */
static double odd_log_gamma(double mu)
{
    double sum = -EULER_GAMMA, term = mu * mu;
    for (int n = 3; term > 1e-17; n += 2) {
        sum -= gsl_sf_zeta_int(n) * term / n;
        term *= mu * mu;
    }
    return sum;
}

/* Temme's series, which for μ = 0 is that of DLMF 10.31.2. Its sums are K_μ and w K_{μ+1}. */
static struct k_pair first_by_series(double mu, double complex W, double complex log_w)
{
    double complex rate = LOG_2 - log_w + odd_log_gamma(mu);
    double even = mu == 0 ? 1 : sqrt(PI * mu / sin(PI * mu));
    double complex p = mu == 0 ? 0.5 : even / 2 * cexp(mu * rate),
                   q = mu == 0 ? 0.5 : even / 2 * cexp(-mu * rate);
    double complex f = even * rate * sinhc(mu * rate), term = 1, k0 = f, k1 = 2 * p;
    for (int n = 1; norm2(term) > 1e-38; n++) {
        f = (n * f + p + q) / (n * n - mu * mu);
        p /= n - mu;
        q /= n + mu;
        term *= W * (0.25 / n);
        k0 += term * f;
        k1 += 2 * term * (p - n * f);
        if (norm2(term * f) < 1e-38 * norm2(k0) && n > 2)
            break;
    }
    return (struct k_pair){clog(k1) + mu * log_w, quotient(k0, k1)};
}

/* Temme's backward recurrence for Kummer's U, normalised by the sum of its terms. */
static struct k_pair first_by_recurrence(double mu, double complex w, double complex log_w)
{
    /* The sum's error is about exp(−2 sqrt(2 n rate)); the rest of the count covers large |w|. */
    double rate = (magnitude(w) + creal(w)) / 2;
    double complex y = 1, above = 0, sum = 1;
    for (int n = (int)(5 + 171 / rate + 40 / sqrt(rate)); n > 0; n--) {
        double complex below =
            (2 * (n + w) * y - (n + 1.0) * above) * (n / ((n - 0.5 - mu) * (n - 0.5 + mu)));
        above = y;
        y = below;
        sum += y;
    }
    double complex k1_over_k0 = w + 0.5 + mu - quotient(above, y);
    return (struct k_pair){0.5 * log(PI / 2) + (mu - 0.5) * log_w - w + clog(k1_over_k0 * quotient(y, sum)),
                           reciprocal(k1_over_k0)};
}

struct k_pair bessel_k_right(double m, double complex w, double complex log_w)
{
    double complex W = w * w;
    bool small = norm2(w) <= K_SERIES_RADIUS * K_SERIES_RADIUS;
    if (!is_finite(W))
        return (struct k_pair){NAN, NAN};
    int steps = (int)ceil(m - 1.5);
    double mu = m - steps - 1; /* if μ = ½, start from k_{3/2} = sqrt(π/2)(1 + w) exp(−w) */
    struct k_pair k = mu == 0.5 ? (struct k_pair){0.5 * log(PI / 2) - w + clog(1 + w), reciprocal(1 + w)}
                      : small   ? first_by_series(mu, W, log_w)
                                : first_by_recurrence(mu, w, log_w);
    struct product growth = {k.log, 1};
    for (int n = 1; n <= steps; n++) {
        double complex step = 2 * (mu + n) + W * k.ratio;
        product_times(&growth, step);
        k.ratio = reciprocal(step);
    }
    if (steps > 0)
        k.log = product_log(&growth);
    return k;
}
