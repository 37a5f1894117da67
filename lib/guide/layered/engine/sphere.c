/*
 * Concentric spheres. The field that has no radial part, E for TE and H for TM, is Z/sqrt(r), where Z solves
 * Bessel's equation of order l + ½. With p for μ or ε, the tangential fields are Z and (rZ′ + Z/2)/p.
 */
#include "guide/layered/engine/annulus.h"
#include "guide/layered/engine/bessel_waves.h"
#include "guide/layered/engine/scalar_series.h"

/* Z is r^ν j_ν in the core, and k_ν/r^ν in the background. */
static void start(const struct wave *wave, enum side side, vreal r, struct basis *basis)
{
    const struct stack *stack = wave->stack;
    vdual *one = basis->solution[0];
    if (start_at_conductor(wave, side, basis))
        return;
    struct vmedium in;
    double sign = side == INNER ? 1 : -1;
    wave_medium(wave, side == INNER ? 0 : stack->layers, &in);
    vdual W = d_stretch(r * r, in.decay2);
    struct bessel_pair pair = side == INNER ? core_pair(wave, W) : background_pair(wave, r);
    one[VALUE] = d_mul(slope_divisor(wave, &in), pair.own);
    one[SLOPE] = d_add(d_scale(sign * wave->order + 0.5, pair.own), d_scale(sign, d_mul(W, pair.other)));
    basis->scale = pair.scale;
    if (wave->want & WANT_VALUE)
        basis->scale.v.re += sign * wave->order * v_log(r);
}

static void cross(const struct wave *wave, int i, vreal from, vreal to, struct basis *basis)
{
    if (stack_is_stepped(wave->stack, i)) {
        scalar_series_cross(wave, i, from[0], to, basis);
        return;
    }
    struct vmedium in;
    struct crossing t;
    wave_medium(wave, i, &in);
    annulus_cross(wave->order, in.decay2, from, to, &t);
    vdual p = slope_divisor(wave, &in), *one = basis->solution[0], value = one[VALUE];
    vdual slope = d_sub(d_mul(p, one[SLOPE]), d_scale(0.5, value)),
          C = d_add(d_scale(wave->order * wave->order, t.B), d_mul(in.decay2, t.G));
    one[VALUE] = d_add(d_mul(t.A, value), d_mul(t.B, slope));
    one[SLOPE] =
        d_mul(d_add(d_add(d_mul(C, value), d_mul(t.D, slope)), d_scale(0.5, one[VALUE])), d_reciprocal(p));
    basis->scale = d_add(basis->scale, t.scale);
}

static void weigh(vreal beta2, double r, vreal *weight)
{
    weight[VALUE] = v_all(1);
    weight[SLOPE] = 1 / (beta2 * r * r + 1);
}

/*
 * The field on the equator of the mode with m = l, which runs round the z axis. The TM fields follow from the
 * TE ones by duality: E → H, H → −E.
 */
static void field(const struct wave *wave, int i, vreal r, double complex beta, const vdual *t, vcomplex *f)
{
    (void)beta;
    struct vmedium in;
    wave_medium_at(wave, i, r, &in);
    bool te = wave->stack->polarisation == ONLY_TE;
    vreal per_root = 1 / v_sqrt(r);
    vcomplex per_kr = c_scale((te ? 1 : -1) * per_root / r, c_reciprocal(wave->k.v));
    for (int c = 0; c < FIELD_COMPONENTS; c++)
        f[c] = c_all(0);
    f[te ? E_Z : H_Z] = c_scale(per_root, t[VALUE].v);
    f[te ? H_R : E_R] =
        c_mul(c_times(wave->m + 1, per_kr), c_mul(t[VALUE].v, c_reciprocal(slope_divisor(wave, &in).v)));
    f[te ? H_PHI : E_PHI] = c_mul(c_mul(c_all(I), per_kr), t[SLOPE].v);
}

const struct equations sphere = {1, start, cross, pass_sheet, wronskian, weigh, field, NULL};
