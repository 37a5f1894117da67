/*
 * Frobenius's method for the equations of graded_cylinder.c. Each field is r^m times a power series, and with
 * s = m + n its terms of degree n obey
 *
 *     s x + m d/kε = R_x          s d + m kε x = R_d
 *     s e − m kμ h = R_e          s h − m e/kμ = R_h
 *
 * where ε is that on the axis. R_x and R_d come from the lower terms, and R_e and R_h from x and d too. Each
 * pair has the determinant s² − m².
 */
#include "guide/layered/engine/axis_series.h"

#include "guide/layered/engine/series.h"

#define AXIS_TERMS 128
#define GROWTH 2.0 /* the sizes of the terms may add up to exp(GROWTH), which is exp(γ²r²/4(m + 1)) */

/*
 * Whether the terms fall as 2⁻ⁿ. For that, at every complex radius up to 2r, ε must stay well away from zero,
 * and its change must add no more to γ² than GROWTH allows.
 */
static bool is_gentle(const struct wave *wave, double r)
{
    const struct medium *core = &wave->stack->layer[0].medium;
    double complex c[MAX_DEGREE + 1];
    double change = 0;
    grading_expand(core->grading, core->grading->segment, CHANNEL_EPS, 0, 2 * r * wave->length, c);
    for (int j = 1; j <= core->grading->segment->degree; j++)
        change += magnitude(c[j]);
    return !(change > magnitude(c[0]) / 2) &&
           !(v_largest(c_norm2(wave->k.v)) * magnitude(core->mu) * change * r * r >
             4 * GROWTH * (wave->m + 1));
}

double axis_series_reach(const struct wave *wave)
{
    const struct grading *grading = wave->stack->layer[0].medium.grading;
    double r = smaller(2 * sqrt(GROWTH * (wave->m + 1)) / series_rate(wave, 0),
                       smaller(grading->segment->to, wave->stack->layer[0].radius) / wave->length);
    while (!is_gentle(wave, r))
        r *= 0.7;
    return r;
}

/* `sum` begins as the terms of degree 0, with d for the last field. It is NaN if the series does not
 * converge. */
static void sum_series(const struct wave *wave, const struct step *step, vdual *sum)
{
    double m = wave->m, h2 = step->h * step->h;
    vdual e[AXIS_TERMS], h[AXIS_TERMS], x[AXIS_TERMS], u[AXIS_TERMS];
    e[0] = sum[E];
    h[0] = sum[H];
    x[0] = sum[X];
    u[0] = d_mul(step->per_ke, sum[Y]);
    vreal weight[TANGENTS], power = v_all(1);
    weigh_tangents(v_sqrt(c_norm2(wave->beta2.v)) + c_norm2(wave->k.v), step->h, weight);
    vreal limit = 1e-35 * weighed(weight, sum);
    for (int n = 1, quiet = 0; quiet < step->degree + 2; n++) {
        if (n == AXIS_TERMS) {
            sum[E] = d_all(NAN);
            return;
        }
        double s = m + n, per_determinant = 1 / (n * (s + m));
        vdual lower_u = d_mul(step->per_ke, convolve(step->ke, 1, step->degree, u, n)),
              lower_x = convolve(step->ke, 1, step->degree, x, n);
        vdual r_x = d_sub(d_scale(m, lower_u), n < 2 ? d_all(0) : d_mul(step->km, d_scale(h2, h[n - 2])));
        vdual r_d = d_sub(d_scale(-m, lower_x), d_scale(h2, convolve(step->ke, 0, step->degree, e, n - 2)));
        vdual d = d_scale(per_determinant, d_sub(d_scale(s, r_d), d_scale(m, d_mul(step->ke[0], r_x))));
        x[n] = d_scale(per_determinant, d_sub(d_scale(s, r_x), d_scale(m, d_mul(step->per_ke, r_d))));
        u[n] = d_sub(d_mul(step->per_ke, d), lower_u);
        vdual r_e = d_sub(d_mul(step->km, d), d_mul(wave->beta2, u[n]));
        vdual r_h =
            d_sub(d_add(lower_x, d_mul(step->ke[0], x[n])), d_mul(step->per_km, d_mul(wave->beta2, x[n])));
        e[n] = d_scale(per_determinant, d_add(d_scale(s, r_e), d_scale(m, d_mul(step->km, r_h))));
        h[n] = d_scale(per_determinant, d_add(d_scale(s, r_h), d_scale(m, d_mul(step->per_km, r_e))));
        const vdual term[TANGENTS] = {e[n], h[n], x[n], d};
        power *= step->share;
        for (int c = 0; c < TANGENTS; c++)
            sum[c] = d_add(sum[c], d_stretch(power, term[c]));
        quiet = v_any(weighed(weight, term) > limit) ? 0 : quiet + 1;
    }
}

/* The terms of degree 0 are those of a uniform core's solutions in cylinder.c, which gives the same relation.
 */
void axis_series_start(const struct wave *wave, vreal r, struct basis *basis)
{
    struct step step;
    int m = wave->m;
    series_step_from_axis(wave, r, &step);
    vdual kappa2 = d_sub(d_mul(step.km, step.ke[0]), wave->beta2);
    *basis = (struct basis){
        .solution = {{[E] = m ? kappa2 : d_all(1), [X] = d_all(-m), [Y] = d_scale(m, step.ke[0])},
                     {[E] = m ? step.km : d_all(0), [H] = d_all(1)}}};
    for (int s = 0; s < 2; s++) {
        vdual *f = basis->solution[s];
        sum_series(wave, &step, f);
        f[Y] = d_add(f[Y], d_scale(m, f[H]));
    }
}
