/*
 * In the right half-plane K grows with the order, so it is found upwards from K_0 and K_1. I falls, so its
 * ratios are found downwards, and the Wronskian I_0 K_1 + I_1 K_0 = 1/x gives I_0.
 */
#include "special/bessel_table.h"

#include "special/bessel.h"

void bessel_table_from(int n, double complex x, struct scaled first, double complex ratio, struct scaled *k)
{
    double complex step = 2 * reciprocal(x), below = first.mantissa, here = times(below, ratio);
    int twos = first.twos;
    k[0] = first;
    for (int m = 1; m <= n; m++) {
        k[m] = scaled_of(here, twos);
        here = times(step, k[m].mantissa) * m + below * two_to(twos - k[m].twos);
        below = k[m].mantissa;
        twos = k[m].twos;
    }
}

static void fill_i(int n, double complex x, struct scaled k_0, double complex k_ratio, struct scaled *i)
{
    double start = j_start(n, magnitude(x), fabs(creal(x)));
    double complex ratio = start < J_MOST_STEPS ? 0 : NAN; /* I_m / I_{m−1} */
    for (int m = start < J_MOST_STEPS ? (int)start : n; m >= 1; m--) {
        ratio = times(x, reciprocal(2 * m + times(x, ratio)));
        if (m <= n)
            i[m].mantissa = ratio;
    }
    i[0] = scaled_of(reciprocal(x * (k_ratio + ratio) * k_0.mantissa), -k_0.twos);
    for (int m = 1; m <= n; m++)
        i[m] = scaled_times(i[m - 1], i[m].mantissa);
}

/*
 * I_m(v e^{ijπ}) = (−1)^{jm} I_m(v), and K_m(v e^{ijπ}) = (−1)^{jm} (K_m(v) − (−1)^m iπj I_m(v)) (DLMF
 * 10.34).
 */
static void turn_sheet(int n, double j, struct scaled *i, struct scaled *k)
{
    bool odd = fmod(j, 2) != 0;
    for (int m = 0; m <= n; m++) {
        double own = m % 2 ? -1 : 1, sign = odd ? own : 1;
        if (k) {
            int twos = k[m].twos > i[m].twos ? k[m].twos : i[m].twos;
            k[m] = scaled_of(sign * (k[m].mantissa * two_to(k[m].twos - twos) -
                                     I * (own * PI * j * two_to(i[m].twos - twos)) * i[m].mantissa),
                             twos);
        }
        i[m].mantissa *= sign;
    }
}

void bessel_table(int n, double complex x, double complex log_x, struct scaled *i, struct scaled *k)
{
    double half_turns = i ? rint(cimag(log_x) / PI) : 0;
    double complex v = fmod(half_turns, 2) == 0 ? x : -x;
    struct k_pair pair = bessel_k_right(1, v, log_x - I * (PI * half_turns));
    struct scaled k_0 = scaled_times(scaled_exp(pair.log), pair.ratio);
    double complex k_ratio = reciprocal(v * pair.ratio);
    if (k)
        bessel_table_from(n, v, k_0, k_ratio, k);
    if (i)
        fill_i(n, v, k_0, k_ratio, i);
    if (i && half_turns != 0)
        turn_sheet(n, half_turns, i, k);
}
