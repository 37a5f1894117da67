#include "guide/holey/relation/waves.h"

#include "special/bessel_table.h"

#include <stdlib.h>

/* Below this Re log w only the leading power of each wave matters, and its logarithm. */
#define LEAST_LOG_W (-60.0)

struct waves waves_in(double complex density, double complex beta, double complex log_w)
{
    log_w = isinf(creal(log_w)) ? LEAST_LOG_W : log_w;
    struct waves v = {density, csqrt(density + CMPLX(0, 0)),
                      exp(larger(creal(log_w), LEAST_LOG_W)) * direction(cimag(log_w)), .log_w = log_w};
    /* Of n + β and n − β, the smaller would cancel; their product is −w². */
    bool opposed = creal(v.n * conj(beta)) < 0;
    double complex large = opposed ? v.n - beta : v.n + beta, small = -quotient(v.w * v.w, large);
    double complex sum = opposed ? small : large, difference = opposed ? large : small;
    for (int s = 0; s < HELICITIES; s++) {
        double complex gamma = s ? -difference : sum, delta = s ? -sum : difference;
        const double complex weight[2][3] = {{-gamma, 1, delta}, {-delta, gamma * delta, gamma}};
        v.per_gamma[s] = reciprocal(gamma);
        v.per_delta[s] = reciprocal(delta);
        for (int kind = REGULAR; kind <= OUTGOING; kind++)
            memcpy(v.weight[kind][s], weight[kind], sizeof weight[kind]);
    }
    return v;
}

size_t face_bytes(int highest)
{
    return ((size_t)highest + 2) * (3 * sizeof(struct scaled) + sizeof(double));
}

struct face face_at(const struct waves *waves, double radius, int highest, void *room)
{
    struct face f = {waves, radius, .i = room};
    f.k = f.i + highest + 2;
    f.factor = f.k + highest + 2;
    f.twos = (int *)(f.factor + highest + 2);
    double complex x = waves->w * radius, per_w = reciprocal(waves->w);
    double size = magnitude(x);
    struct scaled power = {1, 0}; /* w^−m */
    bessel_table(highest + 1, x, waves->log_w + log(radius), f.i, f.k);
    for (int m = 0; m <= highest; m++) {
        /* K_m has zeros off the principal sheet, but K_{m+1} is then not small. */
        int next = f.k[m + 1].twos + twos_in(size / (2 * m + 1 + size));
        f.factor[m] = (struct scaled){power.mantissa, next > f.k[m].twos ? next : f.k[m].twos};
        f.twos[m] = f.factor[m].twos - power.twos;
        power = scaled_times(power, per_w);
    }
    return f;
}

/* F_z and F_φ on a face. */
struct tangential {
    double complex z, phi;
};

static void waves_on(const struct face *f, enum wave_kind kind, int m, struct tangential *out)
{
    const struct waves *v = f->waves;
    const struct scaled *table = kind == REGULAR ? f->i : f->k;
    struct scaled factor = kind == REGULAR ? f->factor[abs(m)] : scaled_inverse(f->factor[abs(m)]);
    double complex own = scaled_product(table[abs(m)], factor), half = kind == REGULAR ? -v->w / 2 : v->w / 2;
    double complex above = times(half, scaled_product(table[abs(m + 1)], factor)),
                   below = times(half, scaled_product(table[abs(m - 1)], factor));
    for (int s = 0; s < HELICITIES; s++) {
        double complex weight = wave_weight(v, kind, s, m);
        out[s] = (struct tangential){
            times(weight, own), times(weight, times(above, v->per_gamma[s]) + times(below, v->per_delta[s]))};
    }
}

/*
 * Across the circle, tangential F_σ = Σ_τ (n/n′ + στ)·F′_τ/2, where the prime marks the side that is given.
 * The Wronskian of the regular wave R and the outgoing one O, R_z·O_φ − R_φ·O_z = σn/a, then parts the two.
 */
void cross_circle(const struct face *from, const struct face *to, int m, struct amplitudes *sets, int count)
{
    const struct waves *given = from->waves, *other = to->waves;
    struct tangential before[2][HELICITIES], after[2][HELICITIES];
    for (enum wave_kind kind = REGULAR; kind <= OUTGOING; kind++) {
        waves_on(from, kind, m, before[kind]);
        waves_on(to, kind, m, after[kind]);
    }
    double complex mixing =
        quotient(other->density - given->density, 2 * times(given->n, given->n + other->n));
    double complex per_wronskian = to->radius * reciprocal(other->n);
    for (struct amplitudes *a = sets; a < sets + count; a++) {
        struct tangential field[HELICITIES];
        for (int s = 0; s < HELICITIES; s++)
            field[s] = (struct tangential){times(a->of[REGULAR][s], before[REGULAR][s].z) +
                                               times(a->of[OUTGOING][s], before[OUTGOING][s].z),
                                           times(a->of[REGULAR][s], before[REGULAR][s].phi) +
                                               times(a->of[OUTGOING][s], before[OUTGOING][s].phi)};
        struct tangential mixed = {times(mixing, field[0].z + field[1].z),
                                   times(mixing, field[0].phi + field[1].phi)};
        for (int s = 0; s < HELICITIES; s++) {
            double complex scale = s ? -per_wronskian : per_wronskian;
            double complex z = times(scale, field[s].z + mixed.z),
                           phi = times(scale, field[s].phi + mixed.phi);
            a->of[REGULAR][s] = times(z, after[OUTGOING][s].phi) - times(phi, after[OUTGOING][s].z);
            a->of[OUTGOING][s] = times(phi, after[REGULAR][s].z) - times(z, after[REGULAR][s].phi);
        }
    }
}
