/* The reduced Bessel functions k_m on any sheet, by continuation from the right half-plane. */
#include "special/bessel.h"

/* K_m(v e^{±iπ}) = exp(∓imπ) K_m(v) ∓ iπ I_m(v) (DLMF 10.34.2). */
static struct k_pair continue_left(double m, double complex w, double complex log_w)
{
    double side = cimag(log_w) > 0 ? 1 : -1;
    double complex W = w * w, log_v = log_w - I * (side * PI);
    struct k_pair k = bessel_k_pair(m, -w, log_v);
    struct j_chain c = bessel_j_chain(m - 1, -W);
    double complex excess = c.scale + 2.0 * (m - 1) * log_v - k.log;
    double common = larger(creal(excess), 0), own = exp(-common);
    double complex other = I * PI * side * direction(side * PI * fmod(m, 2)) * cexp(excess - common);
    double complex upper = own - other * W * c.j[1], lower = own * k.ratio + other * c.j[0];
    return (struct k_pair){k.log + common + clog(upper), quotient(lower, upper)};
}

struct k_pair bessel_k_pair(double m, double complex w, double complex log_w)
{
    bool small = norm2(w) <= K_SERIES_RADIUS * K_SERIES_RADIUS;
    if (!is_finite(w * w) || !is_finite(log_w) || (!small && fabs(cimag(log_w)) > 3 * PI))
        return (struct k_pair){NAN, NAN};
    if (!small && (creal(w) < K_LEFT_LIMIT || fabs(cimag(log_w)) > PI))
        return continue_left(m, w, log_w);
    return bessel_k_right(m, w, log_w);
}
