/*
 * Flat films, with x across them. The field along y is ψ: E for TE and H for TM. With p for μ or ε, the
 * tangential fields are ψ and ψ′/p, and ψ″ = γ²ψ. In an anisotropic medium TM has p = ε_z, and q in place of
 * γ. In a bend the second field is ρψ′/p, where ρ is the radius over that of the top face.
 */
#include "guide/layered/engine/bent_ends.h"
#include "guide/layered/engine/scalar_series.h"

static void start(const struct wave *wave, enum side side, vreal x, struct basis *basis)
{
    const struct stack *stack = wave->stack;
    vdual *one = basis->solution[0];
    if (start_at_conductor(wave, side, basis))
        return;
    if (stack->bend > 0) {
        bent_start(wave, side, x, basis);
        return;
    }
    struct vmedium in;
    wave_medium(wave, side == INNER ? 0 : stack->layers, &in);
    one[VALUE] = slope_divisor(wave, &in);
    one[SLOPE] =
        side == INNER ? wave->inner_decay : d_scale(-1, d_from_root(wave->outer_decay2, wave->outer_decay));
    if (in.anisotropic)
        one[SLOPE] = d_mul(one[SLOPE], d_from_root(in.ratio, c_sqrt(in.ratio.v, 1)));
    basis->scale = d_stretch(side == INNER ? x : x - stack_radius(stack) / wave->length, one[SLOPE]);
}

/* cosh u and sinh(u)/u for Re u up to 1. Both are entire in U = u², and real where that is. */
VECTOR void hyperbolic(vdual U, vcomplex u, vdual *cosine, vdual *sine)
{
    vreal a = v_pick(u.re > 1, v_all(0), u.re), cosh_a = taylor_sum(a * a, 0, 2, 10),
          sinh_a = a * taylor_sum(a * a, 1, 2, 9);
    vcomplex turn = c_turn(u.im), per_u = c_reciprocal(u), c = {cosh_a * turn.re, sinh_a * turn.im};
    vcomplex s = c_mul((vcomplex){sinh_a * turn.re, cosh_a * turn.im}, per_u),
             rate = c_mul(c_times(0.5, c_sub(c, s)), c_mul(per_u, per_u));
    vmask small = ~(c_norm2(U.v) > 0.25);
    if (v_any(small)) { /* the quotients would cancel */
        vcomplex series = c_all(0), slope = series, even = series;
        for (int n = 9; n > 0; n--) {
            double share = 1.0 / (2 * n * (2 * n + 1));
            slope = c_times(share, c_add(c_add(series, c_all(1)), c_mul(U.v, slope)));
            series = c_times(share, c_mul(U.v, c_add(series, c_all(1))));
            even = c_times(1.0 / (2 * n * (2 * n - 1)), c_mul(U.v, c_add(even, c_all(1))));
        }
        c = c_pick(small, c_add(even, c_all(1)), c);
        s = c_pick(small, c_add(series, c_all(1)), s);
        rate = c_pick(small, slope, rate);
    }
    *cosine = (vdual){c, c_mul(c_times(0.5, s), U.d)};
    *sine = (vdual){s, c_mul(rate, U.d)};
}

/*
 * Where the wave is evanescent, it is split into its growing and its fading exponential first. Rounding in
 * the growing part then moves each root by a rounding only, so that two modes on either side of a thick
 * barrier stay distinct.
 */
static void cross(const struct wave *wave, int i, vreal from, vreal to, struct basis *basis)
{
    if (stack_is_stepped(wave->stack, i)) {
        scalar_series_cross(wave, i, from[0], to, basis);
        return;
    }
    const struct layer *layer = &wave->stack->layer[i];
    struct vmedium in;
    wave_medium(wave, i, &in);
    in.decay2 = axial_decay2(&in);
    vreal d = to - from, sign = v_pick(d < 0, v_all(-1), v_all(1));
    d = v_pick(sign * d * wave->length == layer->radius - layer[-1].radius,
               sign * layer->thickness / wave->length, d);
    vdual p = slope_divisor(wave, &in), *one = basis->solution[0], value = one[VALUE],
          slope = d_mul(p, one[SLOPE]);
    vcomplex gamma = c_sqrt(in.decay2.v, CMPLX(1, 1e-9)), u = c_scale(sign * d, gamma);
    vmask barrier = u.re > 1;
    vdual next[2] = {value, slope};
    if (v_any(~barrier)) {
        vdual cosine, sine;
        hyperbolic(d_stretch(d * d, in.decay2), u, &cosine, &sine);
        sine = d_stretch(d, sine);
        next[VALUE] = d_add(d_mul(cosine, value), d_mul(sine, slope));
        next[SLOPE] = d_add(d_mul(d_mul(in.decay2, sine), value), d_mul(cosine, slope));
    }
    if (v_any(barrier)) {
        vdual rate = d_stretch(sign, d_from_root(in.decay2, gamma)), growth = d_stretch(d, rate);
        vcomplex fade = c_exp(c_times(-2, growth.v));
        vdual run = d_mul(slope, d_reciprocal(rate)), growing = d_scale(0.5, d_add(value, run));
        vdual fading =
            d_mul(d_scale(0.5, d_sub(value, run)), (vdual){fade, c_mul(fade, c_times(-2, growth.d))});
        next[VALUE] = d_pick(barrier, d_add(growing, fading), next[VALUE]);
        next[SLOPE] = d_pick(barrier, d_mul(rate, d_sub(growing, fading)), next[SLOPE]);
        basis->scale = d_add(basis->scale, d_pick(barrier, growth, d_all(0)));
    }
    one[VALUE] = next[VALUE];
    one[SLOPE] = d_mul(next[SLOPE], d_reciprocal(p));
}

static void weigh(vreal beta2, double x, vreal *weight)
{
    (void)x;
    weight[VALUE] = v_all(1);
    weight[SLOPE] = 1 / (beta2 + 1e-30);
}

/*
 * The directions x (across the films), y and z take the places of r, φ and z. The TM fields follow from the
 * TE ones by duality: E → H, H → −E.
 */
static void field(const struct wave *wave, int i, vreal x, double complex beta, const vdual *t, vcomplex *f)
{
    struct vmedium in;
    wave_medium_at(wave, i, x, &in);
    bool te = wave->stack->polarisation == ONLY_TE;
    vcomplex per_k = c_scale((te ? -1 : 1) / bent_stretch(wave, x), c_reciprocal(wave->k.v));
    for (int c = 0; c < FIELD_COMPONENTS; c++)
        f[c] = c_all(0);
    f[te ? E_PHI : H_PHI] = t[VALUE].v;
    f[te ? H_R : E_R] =
        c_mul(c_mul(c_all(beta), per_k), c_mul(t[VALUE].v, c_reciprocal(normal_divisor(wave, &in).v)));
    f[te ? H_Z : E_Z] = c_mul(c_mul(c_all(I), per_k), t[SLOPE].v);
}

const struct equations slab = {1, start, cross, pass_sheet, wronskian, weigh, field, NULL};
