/* The Airy functions, which solve f″ = zf. */
#include "special/bessel.h"
#include "special/transcendental.h"

#define SERIES_RADIUS 1.5
#define AI_0 0.35502805388781723926
#define AI_SLOPE_0 (-0.25881940379280679841)

/* The Maclaurin series of the solution that has this value and slope at z = 0. */
static struct wide series(double complex z, double value, double slope)
{
    double complex even = value, odd = slope, cube = z * z * z;
    struct dual sum = {even + odd * z, odd};
    for (int n = 3; n < 45; n += 3) {
        sum.d += even * z * z / (n - 1);
        even *= cube / (n * (n - 1));
        odd *= cube / (n * (n + 1));
        sum.v += even + odd * z;
        sum.d += odd * (n + 1);
    }
    return wide_of(sum, 0);
}

/*
 * Ai(z) = sqrt(z/3) K_{1/3}(ζ)/π with ζ = ⅔z^(3/2) (DLMF 9.6.1). Towards the negative axis, Ai(z) is instead
 * a sum of its values at z·exp(±2πi/3) (DLMF 9.2.12).
 */
struct wide airy_ai(double complex z)
{
    double complex third = direction(2 * PI / 3), root = csqrt(z);
    if (magnitude(z) < SERIES_RADIUS)
        return series(z, AI_0, AI_SLOPE_0);
    if (fabs(carg(z)) > 2.1)
        return wide_mix(-third, wide_chain(airy_ai(z * third), third), -conj(third),
                        wide_chain(airy_ai(z * conj(third)), conj(third)));
    double complex zeta = 2.0 / 3 * z * root;
    struct wide k = bessel_on_sheet(BESSEL_K, 1.0 / 3, zeta, angle_near(carg(zeta), 1.5 * carg(z)));
    return wide_times(1 / (PI * sqrt(3)),
                      wide_mul(wide_number(root, reciprocal(2 * root)), wide_chain(k, root)));
}

/* Bi(z) = exp(iπ/6) Ai(z exp(2πi/3)) + exp(−iπ/6) Ai(z exp(−2πi/3)) (DLMF 9.2.10). */
struct wide airy_bi(double complex z)
{
    double complex third = direction(2 * PI / 3), twelfth = direction(PI / 6);
    if (magnitude(z) < SERIES_RADIUS)
        return series(z, sqrt(3) * AI_0, -sqrt(3) * AI_SLOPE_0);
    return wide_mix(twelfth, wide_chain(airy_ai(z * third), third), conj(twelfth),
                    wide_chain(airy_ai(z * conj(third)), conj(third)));
}

/* From f and f′, gives f′ and f″ = zf. */
static struct wide derivative(struct wide f, double complex z)
{
    return wide_of((struct dual){f.x.d, z * f.x.v}, f.twos);
}

struct wide airy_ai_prime(double complex z)
{
    return derivative(airy_ai(z), z);
}

struct wide airy_bi_prime(double complex z)
{
    return derivative(airy_bi(z), z);
}
