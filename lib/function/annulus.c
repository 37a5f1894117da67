#include "function/annulus.h"

#include "special/bessel.h"

/* Within this distance of a better-behaved γ², relative to the scale of change, one Taylor term is exact. */
#define TAYLOR_REACH 1e-9

/* The two solutions at one radius: r I'/I = m + γ²·p/i and r K'/K = −m − q. */
struct rim {
    struct dual log_k;     /* log(γ^m K_m) */
    struct dual i, p;      /* i = I_m K_m */
    struct dual q, q_over; /* q and q/γ² */
};

static struct rim rim_at(int m, double complex gamma2, double r)
{
    double r2 = r * r;
    double complex W = gamma2 * r2, w = csqrt(W);
    struct k_pair k = bessel_k_pair(m ? m : 1, w, clog(w));
    struct j_chain c = bessel_j_ratios(m, -W);
    struct dual g2 = {gamma2, 1}, j0 = {c.j[0], r2 / 2 * c.j[1]}, j1 = {r2 * c.j[1], r2 * r2 / 2 * c.j[2]};
    struct dual Q = {k.ratio,
                     quotient(W * k.ratio * k.ratio + 2.0 * (m ? m - 1 : 0) * k.ratio - 1, 2 * gamma2)};
    struct rim rim = {.log_k = {k.log - m * log(r), -r2 / 2 * k.ratio}};
    if (m) {
        rim.q_over = dual_times(r2, Q);
        rim.q = dual_mul(g2, rim.q_over);
    } else { /* Q is K_0/(w K_1) */
        rim.log_k = dual_add(rim.log_k, (struct dual){clog(Q.v), quotient(Q.d, Q.v)});
        rim.q = dual_div((struct dual){1, 0}, Q);
    }
    struct dual wronskian = dual_add(dual_mul(j0, dual_plus(2 * m, rim.q)), dual_mul(g2, j1));
    rim.i = dual_div(j0, wronskian);
    rim.p = dual_div(j1, wronskian);
    return rim;
}

/* Adds the terms with I at radius `at_i` and K at `at_k`; swapping the radii gives the other half. */
static void add_half(struct crossing *c, int m, double complex gamma2, const struct rim *at_i,
                     const struct rim *at_k, double sign)
{
    struct dual exponent = dual_sub(dual_sub(at_k->log_k, at_i->log_k), c->scale);
    struct dual ratio = dual_times(cexp(exponent.v), (struct dual){1, exponent.d});
    struct dual i = dual_mul(ratio, at_i->i), p = dual_mul(ratio, at_i->p), k_slope = dual_plus(m, at_k->q);
    struct dual iq = dual_mul(i, at_k->q_over), terms[ENTRIES];
    terms[sign > 0 ? ENTRY_A : ENTRY_D] = dual_mul(i, k_slope);
    terms[sign > 0 ? ENTRY_D : ENTRY_A] = dual_add(dual_times(m, i), dual_mul((struct dual){gamma2, 1}, p));
    terms[ENTRY_B] = dual_times(sign, i);
    terms[ENTRY_E] = dual_times(m ? sign : 0, dual_sub(p, iq));
    terms[ENTRY_G] = dual_times(sign, dual_add(dual_mul(p, k_slope), dual_times(m, iq)));
    for (int e = 0; e < ENTRIES; e++)
        c->entry[e] = dual_add(c->entry[e], terms[e]);
}

struct crossing annulus_cross(int m, double complex gamma2, double inner, double outer)
{
    /*
     * K is singular at γ² = 0 and complex for γ² < 0, though the entries are neither. Stepping from a real,
     * nonzero γ² keeps their derivatives accurate there, and keeps tiny losses.
     */
    double reach = TAYLOR_REACH / (outer * outer);
    double complex base = magnitude(gamma2) < reach ? reach : gamma2;
    if (fabs(cimag(base)) < reach * (1 + outer * sqrt(fabs(creal(base)))))
        base = fabs(creal(base)) < reach ? reach : creal(base);

    struct rim in = rim_at(m, base, inner), out = rim_at(m, base, outer);
    struct dual growth = dual_sub(in.log_k, out.log_k);
    growth = dual_times(creal(growth.v) < 0 ? -1 : 1, growth);
    struct crossing c = {.scale = {creal(growth.v), creal(growth.v) < 1 ? 0
                                                    : cimag(base) == 0  ? creal(growth.d)
                                                                        : growth.d}};
    add_half(&c, m, base, &out, &in, 1);
    add_half(&c, m, base, &in, &out, -1);
    for (int e = 0; e < ENTRIES && cimag(base) == 0; e++) {
        double slope = creal(c.entry[e].d);
        c.entry[e] = (struct dual){creal(c.entry[e].v) + slope * (gamma2 - base), slope};
    }
    c.scale.v += c.scale.d * (gamma2 - base);
    return c;
}
