/*
 * In a uniform medium, E_z and H_z are Bessel functions of order m, and the circular components E_r ± iE_φ
 * and H_r ± iH_φ are of order m ± 1. Lengths here are in units of the radius, and U and W are those of rod.c.
 *
 * In the core, j_m(Ut²) = Σ (Us/2)ⁿ/n! j_{m+n}(U) with s = 1 − t² (DLMF 10.23.1). So one recurrence at the
 * interface gives a polynomial for the whole core.
 */
#include "guide/layered/engine/rough_rod.h"

#include "base/scaled.h"
#include "special/k_lanes.h"

#include <stdlib.h>

/* The polynomial's terms cancel by exp(|u|/2), and the circular components by 1/|U|. */
#define LARGEST_U ((ROD_DEGREE - J_SMALL_LEAD) / (1 + J_SMALL_SLOPE))
#define LEAST_U 0.03

#define LARGEST_W 300.0  /* U is a difference, with the rounding of W */
#define LEAST_W 0.1      /* near cutoff, J_m(u) may be as small as W */
#define HIGHEST_ORDER 60 /* far from any overflow in the recurrence */

enum { BELOW, OWN, ABOVE, ORDERS }; /* m − 1, m and m + 1 */

/*
 * Miller's recurrence, as in lanes_j, becomes c_{n−1} = 4n((m + n)c_n − (n + 1)c_{n+1})/U for the
 * polynomial's terms. They have an arbitrary common factor, which stays below 1e70.
 */
static void make_polynomial(int m, double size, struct rough_rod *rod)
{
    double complex *c = rod->term;
    rod->degree = (int)(larger(size - m, 0) + J_SMALL_LEAD + J_SMALL_SLOPE * size);
    rod->per_U = reciprocal(rod->U);
    c[rod->degree + 1] = 0;
    c[rod->degree] = 1;
    for (int n = rod->degree; n > 0; n--)
        c[n - 1] = times(4.0 * n * rod->per_U, (double)(m + n) * c[n] - (n + 1.0) * c[n + 1]);
}

/* With ψ = t^m j_m(Ut²), these are ψ′ + mψ/t, ψ, and mψ/t − ψ′. */
VECTOR void core_waves(const struct rough_rod *rod, int m, vreal t, vcomplex wave[ORDERS])
{
    vreal s = 1 - t * t, power = 1 / t;
    vcomplex sum = c_all(0), slope = sum;
    for (int n = rod->degree; n >= 0; n--) {
        slope = c_add(c_scale(s, slope), sum);
        sum = c_add(c_scale(s, sum), c_all(rod->term[n]));
    }
    for (int n = 0; n < m; n++)
        power *= t;
    wave[OWN] = c_scale(power * t, sum);
    wave[ABOVE] = c_scale(2 * power * t * t, slope);
    wave[BELOW] = c_sub(c_scale(2 * m * power, sum), wave[ABOVE]);
}

/* wⁿ K_n(wt) for the three orders, over exp of the logarithm that is returned. */
VECTOR vcomplex outer_waves(double complex w, int m, vreal t, bool rough, vcomplex wave[ORDERS])
{
    struct k_lanes k;
    vcomplex W = c_all(times(w, w));
    lanes_k(m, W, c_all(w), t, NULL, rough, &k);
    wave[OWN] = k.mantissa;
    wave[BELOW] = c_mul(k.mantissa, k.ratio[0]);
    wave[ABOVE] = c_add(c_scale(2 * m / t, wave[OWN]), c_mul(W, wave[BELOW]));
    return (vcomplex){LOG_2 * k.twos - k.reach * creal(w), -k.reach * cimag(w)};
}

/*
 * Sets the core's amplitudes. With E_z = Aψ and H_z = Bψ, continuity of E_φ and H_φ asks that cA = MB and
 * NA = −cB. The larger of M and N gives the better ratio; for m = 0 it says whether the mode is TM or TE.
 * `q` is −m − (the logarithmic derivative of the wave outside).
 */
static void match(const struct stack *stack, double complex W, double complex q, struct rough_rod *rod)
{
    const struct medium *in = &stack->layer[0].medium, *out = &stack->layer[1].medium;
    double m = abs(stack->m), a = stack->layer[0].radius;
    double complex k = a * stack->k, beta = a * stack->beta, U = rod->U, psi = rod->term[0];
    double complex inner = k * W * (m * psi - 2 * rod->term[1]), outer = -k * U * psi * (m + q);
    double complex c = I * m * beta * psi * (U + W), M = in->mu * inner + out->mu * outer,
                   N = in->eps * inner + out->eps * outer;
    bool electric =
        norm2(M) * (norm2(in->eps) + norm2(out->eps)) > norm2(N) * (norm2(in->mu) + norm2(out->mu));
    double complex A = electric ? M : c, B = electric ? c : -N;
    double size = 1 / ((magnitude(A) + magnitude(B)) * (magnitude(psi) + magnitude(rod->term[1])));
    const double complex own[2] = {size * A, size * B},
                         other[2] = {k * in->mu * own[1], -k * in->eps * own[0]};
    for (int f = 0; f < 2; f++) {
        rod->amplitude[0][f][BELOW] = (I * beta * own[f] - other[f]) * rod->per_U;
        rod->amplitude[0][f][OWN] = own[f];
        rod->amplitude[0][f][ABOVE] = (-I * beta * own[f] - other[f]) * rod->per_U;
    }
}

/* The background's amplitudes follow from the field just inside it, which spares them a division by W. */
static void cross_interface(struct layered_mode *mode, const vcomplex outside[ORDERS])
{
    const struct stack *stack = &mode->stack;
    struct rough_rod *rod = &mode->rod;
    double complex psi = rod->term[0], above = 2 * rod->term[1], below = 2 * abs(stack->m) * psi - above;
    double mirror = stack->m < 0 ? -1 : 1;
    for (int f = 0; f < 2; f++) {
        const double complex *in = rod->amplitude[0][f];
        double complex *out = rod->amplitude[1][f], *field = mode->interface[0] + (f ? H_R : E_R);
        double complex radial = (in[ABOVE] * above + in[BELOW] * below) / 2,
                       turning = in[ABOVE] * above - radial;
        field[0] = (f ? mirror : 1) * radial;
        field[1] = (f ? 1 : mirror) * -I * turning;
        field[2] = (f ? mirror : 1) * in[OWN] * psi;
        radial *=
            quotient(medium_normal(&stack->layer[0].medium, f), medium_normal(&stack->layer[1].medium, f));
        out[BELOW] = quotient(radial - turning, c_get(outside[BELOW], 0));
        out[OWN] = quotient(in[OWN] * psi, c_get(outside[OWN], 0));
        out[ABOVE] = quotient(radial + turning, c_get(outside[ABOVE], 0));
    }
}

bool rough_rod_solve(struct layered_mode *mode, double complex offset)
{
    const struct stack *stack = &mode->stack;
    struct rough_rod *rod = &mode->rod;
    int m = abs(stack->m);
    double a = stack->layer[0].radius;
    double complex W = a * a * offset, w = square_root(W), ka = a * stack->k;
    rod->U = ka * ka * (stack_density(stack, 0) - stack_density(stack, 1)) - W;
    double complex y = square_root(-rod->U);
    if (!(magnitude(y) > LEAST_U && magnitude(y) < LARGEST_U && magnitude(w) > LEAST_W &&
          magnitude(w) < LARGEST_W) ||
        m > HIGHEST_ORDER)
        return false;
    vcomplex outside[ORDERS];
    make_polynomial(m, magnitude(y), rod);
    /* In weak guidance, only the last digits tell TE from TM. */
    rod->log_size = c_get(outer_waves(w, m, v_all(1), m > 0, outside), 0);
    match(stack, W, W * quotient(c_get(outside[BELOW], 0), c_get(outside[OWN], 0)), rod);
    cross_interface(mode, outside);
    mode->gamma[0] = y / a;
    mode->gamma[1] = w / a;
    mode->scale = 1;
    return true;
}

void rough_rod_field(const struct layered_mode *mode, int medium, vreal r, vcomplex *field)
{
    const struct rough_rod *rod = &mode->rod;
    double a = mode->stack.layer[0].radius, mirror = mode->stack.m < 0 ? -1 : 1;
    vcomplex wave[ORDERS], size = c_all(mode->scale);
    if (medium == 0) {
        core_waves(rod, abs(mode->stack.m), r / a, wave);
    } else {
        vcomplex log_size = outer_waves(a * mode->gamma[1], abs(mode->stack.m), r / a, true, wave);
        size = c_mul(size, c_exp(c_sub(log_size, c_all(rod->log_size))));
    }
    for (int order = 0; order < ORDERS; order++)
        wave[order] = c_mul(size, wave[order]);
    for (int f = 0; f < 2; f++, field += H_R - E_R) {
        const double complex *amplitude = rod->amplitude[medium][f];
        vcomplex below = c_mul(c_all(amplitude[BELOW] / 2), wave[BELOW]),
                 above = c_mul(c_all(amplitude[ABOVE] / 2), wave[ABOVE]), turning = c_sub(above, below);
        field[0] = c_times(f ? mirror : 1, c_add(above, below));
        field[1] = c_times(f ? 1 : mirror, (vcomplex){turning.im, -turning.re});
        field[2] = c_times(f ? mirror : 1, c_mul(c_all(amplitude[OWN]), wave[OWN]));
    }
}
