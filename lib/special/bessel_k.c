/* The reduced Bessel functions k_m in the right half-plane: order 1 directly, then upwards. */
#include "special/bessel.h"

/* The power series of K_0 (DLMF 10.31.2) and its derivative. */
static struct k_pair first_by_series(double complex W, double complex log_w)
{
    double complex logarithm = log_w + (EULER_GAMMA - LOG_2), term = 1, k0 = -logarithm, k1 = 1;
    double harmonic = 0;
    for (int n = 1; norm2(term) > 1e-38; n++) {
        term *= W * (0.25 / (n * n));
        harmonic += 1.0 / n;
        k0 += term * (harmonic - logarithm);
        k1 += term * (1 - 2.0 * n * (harmonic - logarithm));
    }
    return (struct k_pair){clog(k1), quotient(k0, k1)};
}

/* Temme's backward recurrence for Kummer's U (J. Comput. Phys. 19 (1975) 324), normalised by its sum. */
static struct k_pair first_by_recurrence(double complex w, double complex log_w)
{
    /* The sum's error is about exp(−2 sqrt(2 n rate)); the rest of the count covers large |w|. */
    double rate = (magnitude(w) + creal(w)) / 2;
    double complex y = 1, above = 0, sum = 1;
    for (int n = (int)(5 + 171 / rate + 40 / sqrt(rate)); n > 0; n--) {
        double complex below = (2 * (n + w) * y - (n + 1.0) * above) * (n / ((n - 0.5) * (n - 0.5)));
        above = y;
        y = below;
        sum += y;
    }
    double complex k1_over_k0 = w + 0.5 - quotient(above, y);
    return (struct k_pair){0.5 * (log(PI / 2) - log_w) - w + clog(k1_over_k0 * quotient(y, sum)),
                           reciprocal(k1_over_k0)};
}

struct k_pair bessel_k_right(double m, double complex w, double complex log_w)
{
    double complex W = w * w;
    bool small = norm2(w) <= K_SERIES_RADIUS * K_SERIES_RADIUS;
    if (!is_finite(W))
        return (struct k_pair){NAN, NAN};
    double first = is_half_order(m) ? 1.5 : 1; /* k_{3/2} = sqrt(π/2)(1 + w) exp(−w) */
    struct k_pair k = first > 1 ? (struct k_pair){0.5 * log(PI / 2) - w + clog(1 + w), reciprocal(1 + w)}
                      : small   ? first_by_series(W, log_w)
                                : first_by_recurrence(w, log_w);
    struct product growth = {k.log, 1};
    for (int n = 0; first + n < m; n++) {
        double complex step = 2 * (first + n) + W * k.ratio;
        product_times(&growth, step);
        k.ratio = reciprocal(step);
    }
    if (m > first)
        k.log = product_log(&growth);
    return k;
}
