/*
 * H_z = iβh solves Bessel's equation with γ², and E_z = e with q² = γ²ε_z/ε. The other tangential fields are
 *
 *     x = (me − kμ rh′)/γ²          y = (β²mh − kε re′)/γ²
 *
 * The fields have no pole at γ² = 0, since the two waves are the same there. Near it, their differences over
 * γ² are therefore worked out without a subtraction.
 */
#include "guide/layered/engine/uniaxial.h"

#include "guide/layered/engine/annulus.h"
#include "guide/layered/engine/axis.h"
#include "guide/layered/engine/bessel_waves.h"

#define MOST_GROWTH 2.0    /* nepers by which one wave may outgrow the other in a stride */
#define LEAST_LEAP 40.0    /* nepers; by this much, the weaker wave is lost in the rounding of the stronger */
#define MOST_STRIDES 20000 /* across a layer; a region so far out is left unresolved */

/*
 * Within |γ²| = 2(m + 1)/r², with q² likewise, this many terms of a power series, or Chebyshev nodes, give a
 * Bessel function to rounding. They are used within a tenth of that, which keeps clear of the nodes.
 */
#define TERMS 12
#define NEAR_ZERO 0.1

VECTOR vreal series_reach(const struct wave *wave, const struct vmedium *in, vreal r)
{
    vreal ratio = v_sqrt(c_norm2(in->ratio.v));
    return 2 * (wave->order + 1) / (r * r * v_pick(ratio > 1, ratio, v_all(1)));
}

VECTOR vmask is_near_zero(const struct vmedium *in, vreal reach)
{
    return c_norm2(in->decay2.v) < NEAR_ZERO * NEAR_ZERO * reach * reach;
}

/* The weight of the second solution's scale in the one scale that the relation counts for both. */
static double second_share(const struct wave *wave)
{
    return wave->stack->polarisation == ONLY_TM ? 0 : wave->stack->polarisation == ONLY_TE ? 1 : 0.5;
}

VECTOR vdual d_exp(vdual a)
{
    vcomplex value = c_exp(a.v);
    return (vdual){value, c_mul(value, a.d)};
}

/* Sets the factors that bring two scales to the larger of them, and returns that. */
static vdual common_scale(vdual first, vdual second, vdual *factor)
{
    vdual common = d_pick(first.v.re > second.v.re, first, second);
    factor[0] = d_exp(d_sub(first, common));
    factor[1] = d_exp(d_sub(second, common));
    return common;
}

/*
 * Near γ² = 0, replaces E_z's wave by its power series, in the same unit as H_z's. Returns (ψ_e − ψ_h)/γ².
 */
static vdual sum_near_zero(const struct wave *wave, const struct vmedium *in, vreal r, vmask near,
                           const struct bessel_pair *h, struct bessel_pair *e)
{
    vdual W = d_pick(near, d_stretch(r * r, in->decay2), d_all(0)), one = d_all(1);
    vdual term = one, power = one, sum_h = one, sum_e = one, other = d_all(0.5 / (wave->m + 1)),
          apart = d_all(0);
    for (int n = 1; n < TERMS; n++) {
        vdual over_W = d_scale(0.25 / (n * (n + wave->order)), term);
        term = d_mul(over_W, W);
        power = d_mul(power, in->ratio);
        sum_h = d_add(sum_h, term);
        sum_e = d_add(sum_e, d_mul(power, term));
        other = d_add(other, d_scale(0.5 / (n + wave->m + 1), d_mul(power, term)));
        apart = d_add(apart, d_mul(d_sub(power, one), over_W));
    }
    vdual unit = d_mul(h->own, d_reciprocal(sum_h));
    *e = (struct bessel_pair){d_pick(near, d_mul(unit, sum_e), e->own),
                              d_pick(near, d_mul(unit, other), e->other), d_pick(near, h->scale, e->scale)};
    return d_stretch(r * r, d_mul(unit, apart));
}

static vdual core_waves(const struct wave *wave, const struct vmedium *in, vreal r, vmask near,
                        struct bessel_pair *e, struct bessel_pair *h)
{
    *h = core_pair(wave, d_stretch(r * r, in->decay2));
    *e = core_pair(wave, d_stretch(r * r, axial_decay2(in)));
    return v_any(near) ? sum_near_zero(wave, in, r, near, h, e) : d_all(0);
}

/*
 * The solutions are those of cylinder.c, the first with no H_z. Their sizes may differ by any factor, so each
 * is divided by its own size at the core's edge, and the scale is the mean of the two that the relation
 * counts.
 */
void uniaxial_start(const struct wave *wave, const struct vmedium *in, vreal r, struct basis *basis)
{
    int m = wave->m;
    vreal edge = v_all(first_radius_of(wave));
    vmask near = is_near_zero(in, series_reach(wave, in, edge));
    struct bessel_pair e, h;
    vdual apart = core_waves(wave, in, edge, near, &e, &h), factor[2] = {d_all(1), d_all(1)};
    double share = second_share(wave);
    vdual lead = d_sub(h.scale, e.scale);
    basis->scale = d_add(e.scale, d_scale(share, lead));
    if (v_any(r != edge)) {
        apart = core_waves(wave, in, r, near, &e, &h);
        basis->scale = common_scale(d_add(e.scale, d_scale(share, lead)),
                                    d_sub(h.scale, d_scale(1 - share, lead)), factor);
    }
    if (wave->want & WANT_VALUE)
        basis->scale.v.re += m * v_log(r);

    vdual *one = basis->solution[0], *two = basis->solution[1];
    vdual ke = d_mul(wave->k, in->eps), km = d_mul(wave->k, in->mu), kappa2 = d_scale(-1, in->decay2);
    vdual p_e = d_stretch(r * r, d_mul(in->ratio, e.other)), p_h = d_stretch(r * r, h.other);
    one[E] = m ? d_mul(kappa2, e.own) : e.own;
    one[H] = two[E] = two[Y] = d_all(0);
    one[X] = d_scale(-m, e.own);
    one[Y] = d_mul(ke, m ? d_add(d_scale(m, e.own), d_mul(in->decay2, p_e)) : d_scale(-1, p_e));
    two[H] = h.own;
    two[X] = d_scale(-1, d_mul(km, p_h));
    if (m != 0) {
        vdual twist = d_scale(m, h.own), over_kappa2 = d_mul(twist, d_reciprocal(kappa2));
        two[E] = d_pick(near, d_mul(km, e.own), d_all(0));
        two[X] = d_add(two[X], d_mul(km, d_pick(near, d_scale(m, apart), over_kappa2)));
        two[Y] = d_pick(near, d_sub(twist, d_mul(d_mul(km, ke), d_add(p_e, d_scale(m, apart)))),
                        d_scale(-1, d_mul(wave->beta2, over_kappa2)));
    }
    for (int c = 0; c < 2 * TANGENTS; c++)
        basis->solution[c / TANGENTS][c % TANGENTS] =
            d_mul(factor[c / TANGENTS], basis->solution[c / TANGENTS][c % TANGENTS]);
}

/* How both waves cross, with one scale; and the differences of their A and B over γ². */
struct crossings {
    struct crossing e, h;
    vdual scale, A, B;
};

static void cross_both(const struct wave *wave, vdual ratio, vdual decay2, vreal from, vreal to,
                       struct crossings *c)
{
    vdual factor[2], per_decay2 = d_reciprocal(decay2);
    annulus_cross(wave->m, d_mul(ratio, decay2), from, to, &c->e);
    annulus_cross(wave->m, decay2, from, to, &c->h);
    c->scale = common_scale(c->e.scale, c->h.scale, factor);
    for (int which = 0; which < 2; which++) {
        struct crossing *t = which ? &c->h : &c->e;
        vdual *entries[] = {&t->A, &t->B, &t->D, &t->E, &t->G};
        for (size_t i = 0; i < COUNT(entries); i++)
            *entries[i] = d_mul(factor[which], *entries[i]);
    }
    c->A = d_mul(d_sub(c->e.A, c->h.A), per_decay2);
    c->B = d_mul(d_sub(c->e.B, c->h.B), per_decay2);
}

/* The differences are entire in γ², so near zero they are interpolated, by the barycentric formula. */
static void interpolate_near_zero(const struct wave *wave, const struct vmedium *in, vreal from, vreal to,
                                  struct crossings *c)
{
    vreal reach = series_reach(wave, in, v_pick(from > to, from, to));
    vmask near = is_near_zero(in, reach);
    vdual A = d_all(0), B = A, total = A;
    for (int j = 0; j < TERMS && v_any(near); j++) {
        double angle = PI * (j + 0.5) / TERMS;
        struct crossings at_node;
        vdual node = d_stretch(reach, d_all(cos(angle)));
        cross_both(wave, in->ratio, node, from, to, &at_node);
        vdual weight = d_scale(j % 2 ? -sin(angle) : sin(angle), d_reciprocal(d_sub(in->decay2, node)));
        total = d_add(total, weight);
        weight = d_mul(weight, d_exp(d_sub(at_node.scale, c->scale)));
        A = d_add(A, d_mul(weight, at_node.A));
        B = d_add(B, d_mul(weight, at_node.B));
    }
    c->A = d_pick(near, d_mul(A, d_reciprocal(total)), c->A);
    c->B = d_pick(near, d_mul(B, d_reciprocal(total)), c->B);
}

void uniaxial_cross(const struct wave *wave, const struct vmedium *in, vreal from, vreal to,
                    struct basis *basis)
{
    int m = wave->m;
    struct crossings c;
    cross_both(wave, in->ratio, in->decay2, from, to, &c);
    if (m == 0)
        c.A = c.B = d_all(0);
    else
        interpolate_near_zero(wave, in, from, to, &c);
    vdual ke = d_mul(wave->k, in->eps), km = d_mul(wave->k, in->mu), z = wave->beta2, none = d_all(0);
    vdual Be = d_mul(c.e.B, d_reciprocal(ke)), mBe = d_scale(m, Be), kappa2 = d_scale(-1, in->decay2);
    vdual Bm = d_mul(c.h.B, d_reciprocal(km)), mBm = d_scale(m, Bm), m2B = d_scale((double)m * m, c.B);
    const vdual transfer[TANGENTS][TANGENTS] = {
        {c.e.A, d_mul(z, mBe), none, d_mul(kappa2, Be)},
        {mBm, c.h.A, d_mul(kappa2, Bm), none},
        {d_scale(m, d_sub(c.A, c.h.E)), d_sub(d_scale(m, mBe), d_mul(km, d_sub(c.h.G, m2B))), c.h.D,
         d_scale(-1, mBe)},
        {d_sub(d_scale(m, mBm), d_mul(ke, d_add(d_mul(in->ratio, c.e.G), m2B))),
         d_scale(-m, d_mul(z, d_add(c.A, d_mul(in->ratio, c.e.E)))), d_scale(-1, d_mul(z, mBm)), c.e.D}};
    apply_transfer(transfer, basis);
    basis->scale = d_add(basis->scale, c.scale);
    /* A longer stride than uniaxial_stride() allows has lost the weaker wave. */
    vmask lost = v_abs(c.e.scale.v.re - c.h.scale.v.re) > 8 * MOST_GROWTH;
    basis->solution[0][E] = d_pick(lost, d_all(NAN), basis->solution[0][E]);
}

/* A wave grows at the rate Re sqrt(γ² + m²/r²), which is taken at both ends of what is left of the layer. */
double uniaxial_stride(const struct wave *wave, int i, double r, vmask ignored)
{
    const struct layer *layer = &wave->stack->layer[i];
    double end = layer->radius / wave->length, fastest = 0,
           thickness = end - (i ? layer[-1].radius / wave->length : 0);
    struct vmedium in;
    wave_medium(wave, i, &in);
    for (int outer = 0; outer < 2; outer++) {
        vcomplex turning = c_all(power(wave->m / (outer ? end : r), 2));
        vreal apart =
            c_sqrt(c_add(in.decay2.v, turning), 1).re - c_sqrt(c_add(axial_decay2(&in).v, turning), 1).re;
        fastest = larger(v_largest(v_pick(ignored, v_all(0), v_abs(apart))), fastest);
    }
    if (layer->medium.grading) { /* the rates are those where it begins, so allow for the rest of it */
        struct anisotropy ratio = medium_anisotropy(&layer->medium);
        double size =
            v_largest(v_sqrt(c_norm2(in.decay2.v)) +
                      c_norm2(wave->k.v) * stack_contrast(wave->stack, i, stack_density(wave->stack, i)));
        fastest += sqrt(size * (ratio.most - smaller(ratio.least, 1) + larger(1 - ratio.most, 0)));
    }
    return larger(MOST_GROWTH / fastest, thickness / MOST_STRIDES);
}

/* The part of a solution that is the wave of E_z, or of H_z, after a crossing. */
static void cross_one_wave(const struct wave *wave, const struct vmedium *in, bool electric,
                           const struct crossing *t, const vdual *f, vdual *out)
{
    int m = wave->m, own = electric ? E : H, partner = electric ? Y : X;
    vdual kp = d_mul(wave->k, electric ? in->eps : in->mu), per_decay2 = d_reciprocal(in->decay2);
    vdual twist = electric ? d_scale(m, d_mul(wave->beta2, f[H])) : d_scale(m, f[E]);
    vdual slope = d_mul(d_sub(twist, d_mul(in->decay2, f[partner])), d_reciprocal(kp));
    vdual C = d_add(d_scale((double)m * m, t->B), d_mul(electric ? axial_decay2(in) : in->decay2, t->G));
    out[own] = d_add(d_mul(t->A, f[own]), d_mul(t->B, slope));
    out[electric ? H : E] = d_all(0);
    out[partner] = d_scale(-1, d_mul(d_mul(kp, per_decay2), d_add(d_mul(C, f[own]), d_mul(t->D, slope))));
    out[electric ? X : Y] = d_scale(m, d_mul(d_mul(out[own], per_decay2), electric ? d_all(1) : wave->beta2));
}

/*
 * The solution with more of the stronger wave becomes that wave alone. A multiple of it is taken from the
 * other, which is left with the weaker wave alone. That keeps their determinant.
 */
vmask uniaxial_leap(const struct wave *wave, int i, struct basis *basis)
{
    const struct layer *layer = &wave->stack->layer[i];
    struct vmedium in;
    struct crossing t[2];
    vdual part[2][2][TANGENTS]; /* by wave, E_z's first; and by solution */
    wave_medium(wave, i, &in);
    for (int w = 0; w < 2; w++) {
        annulus_cross(wave->m, w ? in.decay2 : axial_decay2(&in), v_all(layer[-1].radius / wave->length),
                      v_all(layer->radius / wave->length), &t[w]);
        for (int s = 0; s < 2; s++)
            cross_one_wave(wave, &in, w == 0, &t[w], basis->solution[s], part[w][s]);
    }
    vmask electric = t[0].scale.v.re > t[1].scale.v.re;
    vdual amount[2] = {d_pick(electric, part[0][0][E], part[1][0][H]),
                       d_pick(electric, part[0][1][E], part[1][1][H])};
    vmask first =
        c_norm2(amount[0].v) > c_norm2(amount[1].v); /* the first solution takes the stronger wave */
    vdual multiple =
        d_mul(d_pick(first, amount[1], amount[0]), d_reciprocal(d_pick(first, amount[0], amount[1])));
    for (int c = 0; c < TANGENTS; c++) {
        vdual strong[2], weak[2];
        for (int s = 0; s < 2; s++) {
            strong[s] = d_pick(electric, part[0][s][c], part[1][s][c]);
            weak[s] = d_pick(electric, part[1][s][c], part[0][s][c]);
        }
        basis->solution[0][c] = d_pick(first, strong[0], d_sub(weak[0], d_mul(multiple, weak[1])));
        basis->solution[1][c] = d_pick(first, d_sub(weak[1], d_mul(multiple, weak[0])), strong[1]);
    }
    vmask in_order = ~(electric ^ first);
    basis->scale =
        d_add(basis->scale, d_add(d_scale(1 - second_share(wave), d_pick(in_order, t[0].scale, t[1].scale)),
                                  d_scale(second_share(wave), d_pick(in_order, t[1].scale, t[0].scale))));
    return v_abs(t[0].scale.v.re - t[1].scale.v.re) > LEAST_LEAP;
}
