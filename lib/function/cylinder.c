/*
 * Concentric layers.
 *
 * The tangential fields are E_z = e, H_z = iβh, r E_φ = βx and r H_φ = iy, which makes every formula a
 * polynomial in β². Two solutions that are regular on the axis are carried outwards, and F is their
 * determinant with the two K_m solutions of the background. F has no poles and no branch point but γ_b = 0.
 */
#include "function/annulus.h"
#include "function/wave.h"
#include "special/bessel.h"

#include <stdlib.h>

enum { E, H, X, Y, COMPONENTS };

struct basis {
    struct dual solution[2][COMPONENTS];
    struct dual scale; /* log of what has been divided out of their determinant */
};

/*
 * The two solutions built on a scalar wave ψ with rψ′ = sign·mψ + γ²p. Those with no H_z and with no E_z
 * become parallel as γ → 0, so there the second is a mixture. The mixture is nearly parallel to the first in
 * a metal, so there it is not. The determinant is the same for both choices.
 */
static void build_solutions(const struct wave *wave, const struct medium *in, double sign, struct dual psi,
                            struct dual p, struct basis *basis)
{
    int m = abs(wave->fiber->m);
    struct dual *one = basis->solution[0], *two = basis->solution[1], none = {0, 0};
    struct dual twist = dual_times(m, psi), kappa2 = dual_times(-1, in->decay2);
    struct dual slope = dual_add(dual_times(sign, twist), dual_mul(in->decay2, p));
    struct dual ke_p = dual_mul(in->ke, p), km_p = dual_mul(in->km, p);
    one[E] = m ? dual_mul(kappa2, psi) : psi;
    one[H] = none;
    one[X] = dual_times(-1, twist);
    one[Y] = m ? dual_mul(in->ke, slope) : dual_times(-1, ke_p);
    two[E] = two[Y] = none;
    two[H] = dual_times(sign, psi);
    two[X] = dual_times(-sign, km_p);
    if (m && norm2(kappa2.v) > norm2(wave->beta2.v)) {
        two[X] = dual_div(dual_times(sign, dual_mul(in->km, slope)), kappa2);
        two[Y] = dual_div(dual_times(-sign, dual_mul(wave->beta2, twist)), kappa2);
    } else if (m) {
        two[E] = dual_mul(in->km, psi);
        two[Y] = dual_sub(dual_times(sign, twist), dual_mul(in->km, ke_p));
    }
}

static void start_in_core(const struct wave *wave, double r, bool scaled, struct basis *basis)
{
    int m = abs(wave->fiber->m);
    struct dual W = dual_times(r * r, wave->medium[0].decay2);
    struct j_chain j = scaled ? bessel_j_chain(m, -W.v) : bessel_j_ratios(m, -W.v);
    struct dual psi = {j.j[0], W.d / 2 * j.j[1]}, next = {j.j[1], W.d / 2 * j.j[2]};
    bool beside_zero = norm2(j.j[1]) * magnitude(W.v) > 4 * norm2(j.j[0]);
    double complex growth = beside_zero ? 0 : quotient(psi.d, psi.v);
    psi.d = beside_zero ? psi.d : 0;
    next.d -= growth * next.v;
    build_solutions(wave, wave->medium, 1, psi, dual_times(r * r, next), basis);
    basis->scale = (struct dual){2 * j.scale, 2 * growth};
}

static void start_in_background(const struct wave *wave, double r, struct basis *basis)
{
    const struct medium *outside = &wave->medium[wave->fiber->layers];
    int m = abs(wave->fiber->m), order = m ? m : 1;
    struct dual t = wave->log_decay2;
    double complex w = r * sqrt_facing(outside->decay2.v, direction(cimag(t.v) / 2));
    struct k_pair k = bessel_k_pair(order, w, log(r) + t.v / 2);
    double complex growth = -r * r / 2 * outside->decay2.d * k.ratio;
    struct dual upper = {1, 0}, lower = {k.ratio, ((order - 1) * k.ratio - 0.5) * t.d - growth * k.ratio};
    if (m)
        build_solutions(wave, outside, -1, upper, dual_times(-r * r, lower), basis);
    else /* upper and lower are k_1 and k_0, and ψ is γ²k_0 */
        build_solutions(wave, outside, -1, dual_mul(outside->decay2, lower), dual_times(-1, upper), basis);
    basis->scale = (struct dual){2 * k.log, 2 * growth};
}

static void cross_layer(const struct wave *wave, int i, struct basis *basis)
{
    const struct medium *in = &wave->medium[i];
    int m = abs(wave->fiber->m);
    struct crossing t =
        annulus_cross(m, in->decay2.v, wave->fiber->layer[i - 1].radius, wave->fiber->layer[i].radius);
    for (int e = 0; e < ENTRIES; e++)
        t.entry[e].d *= in->decay2.d;
    struct dual A = t.entry[ENTRY_A], D = t.entry[ENTRY_D], G = t.entry[ENTRY_G], none = {0, 0};
    struct dual Be = dual_div(t.entry[ENTRY_B], in->ke), mBe = dual_times(m, Be), z = wave->beta2;
    struct dual Bm = dual_div(t.entry[ENTRY_B], in->km), mBm = dual_times(m, Bm);
    struct dual mE = dual_times(-m, t.entry[ENTRY_E]), kappa2 = dual_times(-1, in->decay2);
    const struct dual transfer[COMPONENTS][COMPONENTS] = {
        {A, dual_mul(z, mBe), none, dual_mul(kappa2, Be)},
        {mBm, A, dual_mul(kappa2, Bm), none},
        {mE, dual_sub(dual_times(m, mBe), dual_mul(in->km, G)), D, dual_times(-1, mBe)},
        {dual_sub(dual_times(m, mBm), dual_mul(in->ke, G)), dual_mul(z, mE), dual_times(-1, dual_mul(z, mBm)),
         D}};
    for (int s = 0; s < 2; s++) {
        struct dual next[COMPONENTS] = {{0, 0}};
        for (int row = 0; row < COMPONENTS; row++)
            for (int c = 0; c < COMPONENTS; c++)
                next[row] = dual_add(next[row], dual_mul(transfer[row][c], basis->solution[s][c]));
        for (int row = 0; row < COMPONENTS; row++)
            basis->solution[s][row] = next[row];
    }
    basis->scale = dual_add(basis->scale, (struct dual){2 * t.scale.v, 2 * t.scale.d * in->decay2.d});
}

/* Gram–Schmidt, so that the faster-growing solution does not hide the other. */
static void orthonormalise(const struct wave *wave, double radius, struct basis *basis)
{
    /* These make the components alike in size. */
    double beta2 = magnitude(wave->beta2.v) + norm2(wave->medium[0].km.v / wave->fiber->layer[0].mu);
    const double weight[COMPONENTS] = {1, beta2, beta2 / (radius * radius), 1 / (radius * radius)};
    const struct dual *first = basis->solution[0];
    for (int s = 0; s < 2; s++) {
        struct dual *field = basis->solution[s];
        /* The overlap has a derivative too, or the field's derivative would keep what its value has lost. */
        struct dual overlap = {0, 0};
        double length = 0;
        for (int i = 0; i < COMPONENTS && s; i++)
            overlap = dual_add(overlap, dual_times(weight[i] * conj(first[i].v), field[i]));
        for (int i = 0; i < COMPONENTS && s; i++)
            overlap.d -= overlap.v * weight[i] * conj(first[i].v) * first[i].d;
        for (int i = 0; i < COMPONENTS; i++) {
            field[i] = dual_sub(field[i], dual_mul(overlap, first[i]));
            length += weight[i] * norm2(field[i].v);
        }
        length = length > 0 ? sqrt(length) : 1;
        for (int i = 0; i < COMPONENTS; i++)
            field[i] = dual_times(1 / length, field[i]);
        basis->scale.v += log(length);
    }
}

static struct dual minor_of(const struct basis *basis, int a, int b)
{
    const struct dual *one = basis->solution[0], *two = basis->solution[1];
    return dual_sub(dual_mul(one[a], two[b]), dual_mul(one[b], two[a]));
}

/* Laplace's expansion. For m = 0 only one term is not zero, so F keeps its TE and TM factors apart. */
static struct dual determinant(const struct basis *inner, const struct basis *outer, int m)
{
    static const int terms[6][4] = {{E, H, X, Y}, {E, X, Y, H}, {E, Y, H, X},
                                    {H, X, E, Y}, {H, Y, X, E}, {X, Y, E, H}};
    const struct dual *tm = inner->solution[0], *te = inner->solution[1];
    const struct dual *tm_out = outer->solution[0], *te_out = outer->solution[1];
    if (m == 0)
        return dual_mul(dual_sub(dual_mul(tm[E], tm_out[Y]), dual_mul(tm[Y], tm_out[E])),
                        dual_sub(dual_mul(te[H], te_out[X]), dual_mul(te[X], te_out[H])));
    struct dual sum = {0, 0};
    for (int i = 0; i < 6; i++)
        sum = dual_add(sum, dual_mul(minor_of(inner, terms[i][0], terms[i][1]),
                                     minor_of(outer, terms[i][2], terms[i][3])));
    return sum;
}

struct relation_value cylinder_relation(const struct wave *wave, bool scaled)
{
    const struct fiber *fiber = wave->fiber;
    struct basis inner, outer;
    start_in_core(wave, fiber->layer[0].radius, scaled, &inner);
    for (int i = 1; i < fiber->layers; i++) {
        orthonormalise(wave, fiber->layer[i - 1].radius, &inner);
        cross_layer(wave, i, &inner);
    }
    start_in_background(wave, fiber->layer[fiber->layers - 1].radius, &outer);
    return (struct relation_value){determinant(&inner, &outer, fiber->m), dual_add(inner.scale, outer.scale)};
}
