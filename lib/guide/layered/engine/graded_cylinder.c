/*
 * Maxwell's equations by Taylor series in the radius. With d = y − mh and u = d/kε, which is r E_r/iβ,
 *
 *     r e′ = kμ(d + mh) − β²u          r h′ = (me − β²x)/kμ + kε x
 *     r x′ = −mu − kμ r²h              r d′ = −k(εmx + ε_z r²e)
 *
 * ε is a polynomial on each segment, so the terms follow by convolution.
 */
#include "guide/layered/engine/graded_cylinder.h"

#include "guide/layered/engine/series.h"

enum { D = Y };

/* Sums the series of one solution. False if it has not converged. */
VECTOR bool sum_series(enum coefficients kind, const struct wave *wave, const struct step *step,
                       const vreal *weight, const vdual *start, vdual *sum)
{
    double m = wave->m;
    vdual f[TANGENTS], u[MOST_TERMS], x[MOST_TERMS], g[MOST_TERMS],
        last[2][2] = {{d_all(0), d_all(0)}, {d_all(0), d_all(0)}};
    vreal power = v_all(1), limit = 1e-34 * weighed(weight, start), before = v_all(0);
    memcpy(f, start, sizeof f);
    memcpy(sum, start, sizeof f);
    for (int n = 0; n < MOST_TERMS; n++) {
        x[n] = f[X];
        g[n] = times_square(step->r, step->h, last[E], f[E]);
        vdual rest = f[D], ke_x = times_coefficient(kind, step->ke[0], x[n]),
              ke_g = times_coefficient(kind, step->kz[0], g[n]);
        for (int j = 1; j <= step->degree && j <= n; j++) {
            rest = d_sub(rest, times_coefficient(kind, step->ke[j], u[n - j]));
            ke_x = d_add(ke_x, times_coefficient(kind, step->ke[j], x[n - j]));
            ke_g = d_add(ke_g, times_coefficient(kind, step->kz[j], g[n - j]));
        }
        u[n] = times_coefficient(kind, step->per_ke, rest);
        const vdual right[TANGENTS] = {
            [E] = d_sub(times_coefficient(kind, step->km, d_add(f[D], d_scale(m, f[H]))),
                        d_mul(wave->beta2, u[n])),
            [H] = d_add(
                times_coefficient(kind, step->per_km, d_sub(d_scale(m, f[E]), d_mul(wave->beta2, f[X]))),
                ke_x),
            [X] = d_sub(d_scale(-m, u[n]),
                        times_coefficient(kind, step->km, times_square(step->r, step->h, last[H], f[H]))),
            [D] = d_sub(d_scale(-m, ke_x), ke_g)};
        double ratio = step->h / (step->r * (n + 1));
        power *= step->share;
#pragma GCC unroll 4
        for (int c = 0; c < TANGENTS; c++) {
            f[c] = d_scale(ratio, d_sub(right[c], d_scale(n, f[c])));
            sum[c] = d_add(sum[c], d_stretch(power, f[c]));
        }
        vreal size = weighed(weight, f);
        if (n > step->degree + 1 && !v_any(size + 1e-2 * before > limit))
            return true;
        before = size;
    }
    return false;
}

static bool take_step(const struct wave *wave, const struct step *step, struct basis *basis)
{
    vreal weight[TANGENTS], size = v_all(0);
    vdual next[2][TANGENTS];
    weigh_tangents(v_sqrt(c_norm2(wave->beta2.v)) + c_norm2(wave->k.v), step->r, weight);
    for (int s = 0; s < 2; s++) {
        const vdual *start = basis->solution[s];
        if (!(step->coefficients == REAL_CONSTANTS
                  ? sum_series(REAL_CONSTANTS, wave, step, weight, start, next[s])
              : step->coefficients == CONSTANTS ? sum_series(CONSTANTS, wave, step, weight, start, next[s])
                                                : sum_series(VARYING, wave, step, weight, start, next[s])))
            return false;
        size += weighed(weight, next[s]);
    }
    memcpy(basis->solution, next, sizeof next);
    series_rescale(2, size, basis);
    return true;
}

/* Adds amount·h to the last tangential field, which turns y into d = y − mh or back. */
static void shear(struct basis *basis, double amount)
{
    for (int s = 0; s < 2; s++)
        basis->solution[s][Y] = d_add(basis->solution[s][Y], d_scale(amount, basis->solution[s][H]));
}

void graded_cross(const struct wave *wave, int i, double from, vreal to, struct basis *basis)
{
    shear(basis, -wave->m);
    bool sound = series_cross(wave, i, from, to, take_step, basis);
    shear(basis, sound ? (double)wave->m : NAN);
}
