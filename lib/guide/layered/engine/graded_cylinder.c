/*
 * Maxwell's equations by Taylor series in the radius. With d = y − mh and u = d/kε, which is r E_r/iβ,
 *
 *     r e′ = kμ(d + mh) − β²u          r h′ = (me − β²x)/kμ + kε x
 *     r x′ = −mu − kμ r²h              r d′ = −kε(mx + r²e)
 *
 * ε is a polynomial on each segment, so the terms follow by convolution. Each series is summed to rounding,
 * so the result does not depend on the steps, and is analytic in the unknown as the count needs.
 */
#include "guide/layered/engine/graded_cylinder.h"

/*
 * The most that γ·step and m·step/r may be. Longer steps save little, and terms of size exp(PHASE) cost
 * digits.
 */
#define PHASE 3.0
#define MOST_TERMS 48
#define MOST_HALVINGS 40
#define MOST_STEPS 1000000 /* in one crossing; a region so far out is left unresolved */

enum { D = Y };

struct step {
    double r, h;
    vreal share; /* of the step that each lane takes */
    int degree;
    vdual ke[MAX_DEGREE + 1], per_ke, km, per_km; /* kε in powers of (radius − r)/h; 1/kε at r; kμ and 1/kμ */
};

static void expand_permittivity(const struct wave *wave, int i, const struct segment *segment,
                                struct step *step)
{
    const struct layer *layer = &wave->stack->layer[i];
    double complex c[CHANNELS][MAX_DEGREE + 1];
    for (enum channel channel = 0; channel < (wave->fixed ? 1 : CHANNELS); channel++)
        grading_expand(layer->medium.grading, segment, channel, step->r * wave->length,
                       step->h * wave->length, c[channel]);
    step->degree = segment->degree;
    for (int j = 0; j <= step->degree && wave->fixed; j++)
        step->ke[j] = d_all(c_get(wave->k.v, 0) * c[CHANNEL_EPS][j]);
    while (wave->fixed && step->degree > 0 &&
           norm2(c[CHANNEL_EPS][step->degree]) < 1e-35 * norm2(c[CHANNEL_EPS][0]))
        step->degree--;
    if (!wave->fixed) {
        struct vmedium own, next;
        wave_medium(wave, i, &own);
        wave_medium(wave, i + 1, &next);
        vdual change = d_sub(own.eps, d_all(layer->medium.eps)),
              apart = d_sub(d_sub(next.eps, d_all(layer[1].medium.eps)), change);
        vdual s = wave->path && wave->path->k != 0 ? wave->s : d_all(0);
        for (int j = 0; j <= step->degree; j++) {
            vdual eps = d_add(d_all(c[CHANNEL_EPS][j]), d_times(c[CHANNEL_SHARE][j], apart));
            eps = d_add(eps, d_mul(s, d_add(d_all(c[CHANNEL_RATE][j]), d_times(c[CHANNEL_BEND][j] / 2, s))));
            step->ke[j] = d_mul(wave->k, j ? eps : d_add(eps, change));
        }
    }
    step->per_ke = d_reciprocal(step->ke[0]);
}

/*
 * Given a series' next term, returns that of its product with the radius squared. `last` keeps the two terms
 * before.
 */
VECTOR vdual times_r2(const struct step *step, vdual *last, vdual term)
{
    vdual product = d_add(d_scale(step->r * step->r, term), d_add(d_scale(2 * step->r * step->h, last[0]),
                                                                  d_scale(step->h * step->h, last[1])));
    last[1] = last[0];
    last[0] = term;
    return product;
}

VECTOR vreal weighed(const vreal *weight, const vdual *f)
{
    return weight[E] * c_norm2(f[E].v) + weight[H] * c_norm2(f[H].v) + weight[X] * c_norm2(f[X].v) +
           weight[D] * c_norm2(f[D].v);
}

/* Sums the series of one solution. False if it has not converged. */
VECTOR bool sum_series(bool fixed, const struct wave *wave, const struct step *step, const vreal *weight,
                       const vdual *start, vdual *sum)
{
    double m = wave->m;
    vdual f[TANGENTS], u[MOST_TERMS], x[MOST_TERMS], g[MOST_TERMS],
        last[2][2] = {{d_all(0), d_all(0)}, {d_all(0), d_all(0)}};
    vreal power = v_all(1), limit = 1e-34 * weighed(weight, start), before = v_all(0);
    memcpy(f, start, sizeof f);
    memcpy(sum, start, sizeof f);
    for (int n = 0; n < MOST_TERMS; n++) {
        x[n] = f[X];
        g[n] = d_add(d_scale(m, f[X]), times_r2(step, last[E], f[E]));
        vdual rest = f[D], ke_x = d_by(fixed, step->ke[0], x[n]), ke_g = d_by(fixed, step->ke[0], g[n]);
        for (int j = 1; j <= step->degree && j <= n; j++) {
            rest = d_sub(rest, d_by(fixed, step->ke[j], u[n - j]));
            ke_x = d_add(ke_x, d_by(fixed, step->ke[j], x[n - j]));
            ke_g = d_add(ke_g, d_by(fixed, step->ke[j], g[n - j]));
        }
        u[n] = d_by(fixed, step->per_ke, rest);
        const vdual right[TANGENTS] = {
            [E] = d_sub(d_by(fixed, step->km, d_add(f[D], d_scale(m, f[H]))), d_mul(wave->beta2, u[n])),
            [H] = d_add(d_by(fixed, step->per_km, d_sub(d_scale(m, f[E]), d_mul(wave->beta2, f[X]))), ke_x),
            [X] = d_sub(d_scale(-m, u[n]), d_by(fixed, step->km, times_r2(step, last[H], f[H]))),
            [D] = d_scale(-1, ke_g)};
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
        if (!(wave->fixed ? sum_series(true, wave, step, weight, basis->solution[s], next[s])
                          : sum_series(false, wave, step, weight, basis->solution[s], next[s])))
            return false;
        size += weighed(weight, next[s]);
    }
    size = v_pick(size > 0, v_sqrt(size), v_all(1));
    basis->scale.v.re += LOG_2 * v_exponent(size);
    for (int s = 0; s < 2; s++)
        for (int c = 0; c < TANGENTS; c++)
            basis->solution[s][c] = d_stretch(v_inverse_power_of_two(size), next[s][c]);
    return true;
}

/* The largest |γ| of any lane, where the permittivity is this. */
static double decay_rate(const struct wave *wave, vdual km, double complex eps)
{
    vcomplex decay2 = c_sub(wave->beta2.v, c_mul(c_mul(wave->k.v, km.v), c_all(eps)));
    return sqrt(sqrt(v_largest(c_norm2(decay2))));
}

/* Adds amount·h to the last tangential field, which turns y into d = y − mh or back. */
static void shear(struct basis *basis, double amount)
{
    for (int s = 0; s < 2; s++)
        basis->solution[s][Y] = d_add(basis->solution[s][Y], d_scale(amount, basis->solution[s][H]));
}

void graded_cross(const struct wave *wave, int i, double from, vreal to, struct basis *basis)
{
    const struct grading *grading = wave->stack->layer[i].medium.grading;
    struct vmedium medium;
    struct step step;
    wave_medium(wave, i, &medium);
    step.km = d_mul(wave->k, medium.mu);
    step.per_km = d_reciprocal(step.km);
    double sign = v_any(to > from) ? 1 : -1, end = sign > 0 ? v_largest(to) : v_smallest(to);
    double rate = larger(decay_rate(wave, step.km, grading->low), decay_rate(wave, step.km, grading->high));
    bool sound = rate * fabs(end - from) < PHASE * MOST_STEPS;
    shear(basis, -wave->m);
    for (step.r = from; sound && step.r != end;) {
        const struct segment *segment = grading_segment(grading, step.r * wave->length, sign > 0);
        double edge = (sign > 0 ? segment->to : segment->from) / wave->length;
        edge = sign * (edge - step.r) > 0 && sign * (end - edge) > 0 ? edge : end;
        /* The series about r cannot reach past the axis. */
        double longest = smaller(PHASE / hypot(rate, wave->m / step.r), step.r * (sign > 0 ? 0.75 : 0.3));
        double count = ceil(fabs(edge - step.r) / longest),
               next = count > 1 ? step.r + (edge - step.r) / count : edge;
        sound = false;
        for (int halvings = 0; halvings < MOST_HALVINGS && !sound && next != step.r; halvings++) {
            step.h = next - step.r;
            step.share = (to - step.r) / step.h;
            step.share = v_pick(step.share > 1, v_all(1), v_pick(step.share > 0, step.share, v_all(0)));
            expand_permittivity(wave, i, segment, &step);
            sound = take_step(wave, &step, basis);
            next = sound ? next : step.r + step.h / 2;
        }
        step.r = next;
    }
    shear(basis, sound ? (double)wave->m : NAN);
}
