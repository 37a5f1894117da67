/* Cross products of I_m and K_m. Each I is replaced by way of the Wronskian, so only K needs its size. */
#include "guide/layered/engine/annulus.h"

#include "special/k_lanes.h"

/* Within this distance of a better-behaved γ², relative to the scale of change, one Taylor term is exact. */
#define TAYLOR_REACH 1e-9

/* The two solutions at one radius: r I′/I = m + γ²·p/i and r K′/K = −m − q. Derivatives are in γ². */
struct rim {
    struct k_lanes k;
    vcomplex k_rate; /* d log(γ^m K_m) */
    vdual i, p;      /* i = I_m K_m */
    vdual q, q_over; /* q and q/γ² */
};

static void rim_at(double m, vcomplex gamma2, vcomplex gamma, vreal r, struct rim *rim)
{
    vreal r2 = r * r;
    vcomplex j[3];
    lanes_k(m, gamma2, gamma, r, NULL, false, &rim->k);
    lanes_j(m, c_scale(-r2, gamma2), j);
    vdual g2 = {gamma2, c_all(1)}, j0 = {j[0], c_scale(r2 / 2, j[1])};
    vdual j1 = {c_scale(r2, j[1]), c_scale(r2 * r2 / 2, j[2])};

    /* With κ_n = γ^n K_n(γr), dκ_n/dγ² = −r κ_{n−1}/2. */
    vcomplex below = rim->k.ratio[0];
    rim->k_rate = c_scale(-r / 2, below);
    rim->q_over = (vdual){c_scale(r, below), c_scale(r2 / 2, c_sub(c_mul(below, below), rim->k.ratio[1]))};
    rim->q = d_mul(g2, rim->q_over);
    if (m == 0) /* that product would lose its derivative to cancellation */
        rim->q.d = c_scale(r2 / 2, c_sub(c_mul(gamma2, c_mul(below, below)), c_all(1)));
    vdual per_wronskian = d_reciprocal(d_add(d_mul(j0, d_add(d_all(2 * m), rim->q)), d_mul(g2, j1)));
    rim->i = d_mul(j0, per_wronskian);
    rim->p = d_mul(j1, per_wronskian);
}

/* Adds the terms with I at one radius and K at the other, given the ratio of K there to K at the first. */
static void add_half(struct crossing *c, double m, vcomplex gamma2, const struct rim *at_i,
                     const struct rim *at_k, vcomplex k_ratio, double sign)
{
    vdual ratio = {k_ratio, c_mul(k_ratio, c_sub(c_sub(at_k->k_rate, at_i->k_rate), c->scale.d))};
    vdual i = d_mul(ratio, at_i->i), p = d_mul(ratio, at_i->p), k_slope = d_add(d_all(m), at_k->q);
    vdual *first = sign > 0 ? &c->A : &c->D, *second = sign > 0 ? &c->D : &c->A;
    vdual iq = m != 0 ? d_mul(i, at_k->q_over) : d_all(0);
    *first = d_add(*first, d_mul(i, k_slope));
    *second = d_add(*second, d_add(d_scale(m, i), d_mul((vdual){gamma2, c_all(1)}, p)));
    c->B = d_add(c->B, d_scale(sign, i));
    c->E = d_add(c->E, d_scale(m != 0 ? sign : 0, d_sub(p, iq)));
    c->G = d_add(c->G, d_scale(sign, d_add(d_mul(p, k_slope), d_scale(m, iq))));
}

/*
 * K is singular at γ² = 0 and complex for γ² < 0, though the entries are neither. Stepping from a real,
 * nonzero γ² keeps their derivatives accurate there, and keeps tiny losses.
 */
VECTOR vcomplex taylor_base(vcomplex gamma2, vreal radius)
{
    vreal reach = TAYLOR_REACH / (radius * radius), size = v_abs(gamma2.re);
    vmask nearly_real = v_abs(gamma2.im) < reach * (1 + radius * v_sqrt(size));
    return c_pick(nearly_real, (vcomplex){v_pick(size < reach, reach, gamma2.re), v_all(0)}, gamma2);
}

void annulus_cross(double m, vdual gamma2, vreal from, vreal to, struct crossing *c)
{
    struct rim first, last;
    vcomplex base = taylor_base(gamma2.v, v_pick(from > to, from, to)), gamma = c_sqrt(base, CMPLX(1, 1e-9));
    vmask real = base.im == 0;
    rim_at(m, base, gamma, from, &first);
    rim_at(m, base, gamma, to, &last);

    /* K(from)/K(to) = mantissa·exp(exponent). The larger of that and its inverse sets the scale. */
    vcomplex exponent = c_scale(last.k.reach - first.k.reach, gamma), rate = c_sub(first.k_rate, last.k_rate);
    exponent.re += LOG_2 * (first.k.twos - last.k.twos);
    vmask grows = exponent.re > 0;
    vcomplex mantissa = c_mul(c_mul(first.k.mantissa, c_reciprocal(last.k.mantissa)), c_turn(exponent.im));
    vreal size = v_abs(exponent.re), lesser = v_exp(-2 * size);
    rate = c_scale(v_pick(size < 4, v_all(0), v_pick(grows, v_all(1), v_all(-1))), c_real_where(real, rate));
    vdual none = d_all(0);
    *c = (struct crossing){none, none, none, none, none, {{size, v_all(0)}, rate}};
    add_half(c, m, base, &last, &first, c_scale(v_pick(grows, v_all(1), lesser), mantissa), 1);
    add_half(c, m, base, &first, &last, c_scale(v_pick(grows, lesser, v_all(1)), c_reciprocal(mantissa)), -1);

    vdual *entries[] = {&c->A, &c->B, &c->D, &c->E, &c->G, &c->scale};
    for (size_t e = 0; e < COUNT(entries); e++) {
        vcomplex value = c_real_where(real, entries[e]->v), slope = c_real_where(real, entries[e]->d);
        *entries[e] = (vdual){c_add(value, c_mul(slope, c_sub(gamma2.v, base))), c_mul(slope, gamma2.d)};
    }
}
