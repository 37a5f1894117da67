/*
 * Concentric cylinders.
 *
 * The tangential fields are E_z = e, H_z = iβh, r E_φ = βx and r H_φ = iy, which makes every formula a
 * polynomial in β². Two solutions are regular on the axis, and two go as K_m in the background. Their
 * determinant has no poles, and no branch point but the background's γ = 0.
 */
#include "guide/layered/engine/annulus.h"
#include "guide/layered/engine/axis_series.h"
#include "guide/layered/engine/bessel_waves.h"
#include "guide/layered/engine/graded_cylinder.h"
#include "guide/layered/engine/rod.h"
#include "guide/layered/engine/uniaxial.h"

/*
 * The two solutions built on a scalar wave ψ, where rψ′ = sign·mψ + γ²p. The first has no H_z. The natural
 * second one has no E_z, but the two become parallel as γ → 0, so for |γ²| < |β²| the second is a mixture of
 * them. In a metal that mixture would be nearly parallel to the first. The determinant is the same for both
 * choices.
 */
static void build_solutions(const struct wave *wave, const struct vmedium *in, double sign, vdual psi,
                            vdual p, struct basis *basis)
{
    int m = wave->m;
    vdual *one = basis->solution[0], *two = basis->solution[1], none = d_all(0);
    vdual ke = d_mul(wave->k, in->eps), km = d_mul(wave->k, in->mu), ke_p = d_mul(ke, p);
    vdual twist = d_scale(m, psi), kappa2 = d_scale(-1, in->decay2);
    vdual slope = d_add(d_scale(sign, twist), d_mul(in->decay2, p));
    one[E] = m ? d_mul(kappa2, psi) : psi;
    one[H] = two[E] = two[Y] = none;
    one[X] = d_scale(-1, twist);
    one[Y] = m ? d_mul(ke, slope) : d_scale(-1, ke_p);
    two[H] = d_scale(sign, psi);
    two[X] = d_scale(-sign, d_mul(km, p));
    if (m == 0)
        return;
    vmask pure = c_norm2(kappa2.v) > c_norm2(wave->beta2.v);
    vdual per_kappa2 = d_scale(sign, d_reciprocal(kappa2));
    two[E] = d_pick(pure, none, d_mul(km, psi));
    two[X] = d_pick(pure, d_mul(d_mul(km, slope), per_kappa2), two[X]);
    two[Y] = d_pick(pure, d_scale(-1, d_mul(d_mul(wave->beta2, twist), per_kappa2)),
                    d_sub(d_scale(sign, twist), d_mul(km, ke_p)));
}

/* ψ is r^m j_m in the core, and k_m/r^m in the background; for m = 0 there, γ²k_0. */
static void start(const struct wave *wave, enum side side, vreal r, struct basis *basis)
{
    struct vmedium in;
    double sign = side == INNER ? 1 : -1;
    if (wave->stack->conductor[side]) { /* no tangential E, and any H */
        *basis = (struct basis){.solution = {{[Y] = d_all(1)}, {[H] = d_all(1)}}};
        return;
    }
    if (side == INNER && has_axis_series(wave->stack)) {
        axis_series_start(wave, r, basis);
        basis->scale.v.re += wave->m * v_log(r);
        return;
    }
    wave_medium(wave, side == INNER ? 0 : wave->stack->layers, &in);
    if (in.anisotropic) {
        uniaxial_start(wave, &in, r, basis);
        return;
    }
    struct bessel_pair pair =
        side == INNER ? core_pair(wave, d_stretch(r * r, in.decay2)) : background_pair(wave, r);
    if (side == OUTER && wave->m == 0)
        build_solutions(wave, &in, sign, d_mul(in.decay2, pair.other), d_scale(-1, pair.own), basis);
    else
        build_solutions(wave, &in, sign, pair.own, d_stretch(sign * r * r, pair.other), basis);
    basis->scale = pair.scale;
    if (wave->want & WANT_VALUE)
        basis->scale.v.re += sign * wave->m * v_log(r);
}

static void cross(const struct wave *wave, int i, vreal from, vreal to, struct basis *basis)
{
    if (wave->stack->layer[i].medium.grading) {
        graded_cross(wave, i, from[0], to, basis);
        return;
    }
    int m = wave->m;
    struct vmedium in;
    struct crossing t;
    wave_medium(wave, i, &in);
    if (in.anisotropic) {
        uniaxial_cross(wave, &in, from, to, basis);
        return;
    }
    annulus_cross(m, in.decay2, from, to, &t);
    vdual ke = d_mul(wave->k, in.eps), km = d_mul(wave->k, in.mu), z = wave->beta2, none = d_all(0);
    vdual Be = d_mul(t.B, d_reciprocal(ke)), mBe = d_scale(m, Be), mE = d_scale(-m, t.E);
    vdual Bm = d_mul(t.B, d_reciprocal(km)), mBm = d_scale(m, Bm), kappa2 = d_scale(-1, in.decay2);
    const vdual transfer[TANGENTS][TANGENTS] = {
        {t.A, d_mul(z, mBe), none, d_mul(kappa2, Be)},
        {mBm, t.A, d_mul(kappa2, Bm), none},
        {mE, d_sub(d_scale(m, mBe), d_mul(km, t.G)), t.D, d_scale(-1, mBe)},
        {d_sub(d_scale(m, mBm), d_mul(ke, t.G)), d_mul(z, mE), d_scale(-1, d_mul(z, mBm)), t.D}};
    apply_transfer(transfer, basis);
    basis->scale = d_add(basis->scale, t.scale);
}

/* H_φ gains s E_z, and H_z loses s E_φ. */
static void pass(const struct wave *wave, double r, vdual sheet, struct basis *basis)
{
    (void)wave;
    for (int s = 0; s < 2; s++) {
        vdual *t = basis->solution[s];
        t[Y] = d_add(t[Y], d_mul(d_times(-I * r, sheet), t[E]));
        t[H] = d_add(t[H], d_mul(d_times(I / r, sheet), t[X]));
    }
}

static vdual minor_of(const vdual *one, const vdual *two, int a, int b)
{
    return d_sub(d_mul(one[a], two[b]), d_mul(one[b], two[a]));
}

/* Laplace's expansion. For m = 0 it is a TM factor times a TE factor, which keeps their close roots apart. */
static vdual determinant(const struct wave *wave, const struct basis *inner, const struct basis *outer)
{
    static const int terms[6][4] = {{E, H, X, Y}, {E, X, Y, H}, {E, Y, H, X},
                                    {H, X, E, Y}, {H, Y, X, E}, {X, Y, E, H}};
    const vdual(*in)[TANGENTS] = inner->solution, (*out)[TANGENTS] = outer->solution;
    if (wave->m == 0)
        return chosen_factors(wave, minor_of(in[1], out[1], H, X), minor_of(in[0], out[0], E, Y));
    vdual sum = d_all(0);
    for (int i = 0; i < 6; i++)
        sum = d_add(sum, d_mul(minor_of(in[0], in[1], terms[i][0], terms[i][1]),
                               minor_of(out[0], out[1], terms[i][2], terms[i][3])));
    return sum;
}

/* The radial components follow from the two curl equations. Reversing m reflects the mode in φ = 0. */
static void field(const struct wave *wave, int i, vreal r, double complex beta, const vdual *t, vcomplex *f)
{
    struct vmedium in;
    wave_medium_at(wave, i, r, &in);
    double m = wave->m, mirror = wave->stack->m < 0 ? -1 : 1;
    vcomplex per_kr = c_reciprocal(c_scale(r, wave->k.v));
    vcomplex electric = c_mul(c_sub(t[Y].v, c_times(m, t[H].v)), c_reciprocal(in.eps.v));
    vcomplex magnetic = c_mul(c_sub(c_times(m, t[E].v), c_mul(wave->beta2.v, t[X].v)), c_reciprocal(in.mu.v));
    f[E_R] = c_mul(c_all(I * beta), c_mul(electric, per_kr));
    f[E_PHI] = c_mul(c_all(mirror * beta), c_scale(1 / r, t[X].v));
    f[E_Z] = t[E].v;
    f[H_R] = c_times(mirror, c_mul(magnetic, per_kr));
    f[H_PHI] = c_mul(c_all(I), c_scale(1 / r, t[Y].v));
    f[H_Z] = c_mul(c_all(I * mirror * beta), t[H].v);
}

const struct equations cylinder = {2, start, cross, pass, determinant, weigh_tangents, field, rod_relation};
