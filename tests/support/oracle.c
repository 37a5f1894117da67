#include "oracle.h"

#include "relation/stack_function.h"

#include <stdlib.h>
#undef I /* Arb's headers use the name */
#include <acb_hypgeom.h>
#include <acb_mat.h>

/* Numbers are taken from a pool and freed together, so that formulas can be written as formulas. */
#define POOL 40000
static acb_struct pool[POOL];
static int used;
static slong bits;

typedef acb_ptr number;

static number fresh(void)
{
    if (used == POOL)
        abort();
    acb_init(&pool[used]);
    return &pool[used++];
}

static void drain(void)
{
    while (used > 0)
        acb_clear(&pool[--used]);
}

static number exact(double complex z)
{
    number x = fresh();
    acb_set_d_d(x, creal(z), cimag(z));
    return x;
}

#define BINARY(name, call)                 \
    static number name(number a, number b) \
    {                                      \
        number x = fresh();                \
        call(x, a, b, bits);               \
        return x;                          \
    }
#define UNARY(name, call)        \
    static number name(number a) \
    {                            \
        number x = fresh();      \
        call(x, a, bits);        \
        return x;                \
    }

BINARY(add, acb_add)
BINARY(sub, acb_sub)
BINARY(mul, acb_mul)
BINARY(over, acb_div)
BINARY(J, acb_hypgeom_bessel_j)
BINARY(Y, acb_hypgeom_bessel_y)
BINARY(modified_I, acb_hypgeom_bessel_i)
BINARY(principal_K, acb_hypgeom_bessel_k)
UNARY(square, acb_sqr)
UNARY(exponential, acb_exp)

static number midpoint(number a)
{
    number x = fresh();
    acb_get_mid(x, a);
    return x;
}

static double complex nearest(number x)
{
    return CMPLX(arf_get_d(arb_midref(acb_realref(x)), ARF_RND_NEAR),
                 arf_get_d(arb_midref(acb_imagref(x)), ARF_RND_NEAR));
}

/* The root on the side that `facing` points to. Its ball is dropped: it could straddle a cut. */
static number root_facing(number a, double complex facing)
{
    number x = fresh(), unit = fresh();
    acb_sqrt(x, midpoint(a), 2 * bits);
    acb_sgn(unit, x, 64);
    if (creal(nearest(unit) * conj(facing)) < 0)
        acb_neg(x, x);
    return midpoint(x);
}

/* DLMF 10.34.2 with an even number of half turns. */
static number K(int m, number w, int turns)
{
    number k = principal_K(exact(m), w), pi = fresh();
    acb_const_pi(pi, bits);
    return turns ? add(k,
                       mul(mul(pi, exact(CMPLX(0, m % 2 ? 2 * turns : -2 * turns))), modified_I(exact(m), w)))
                 : k;
}

/* Ends one attempt. True if the number is good enough, or if more precision would take too long. */
static bool settle(number x, double complex *value)
{
    bool good = acb_rel_accuracy_bits(x) > 60;
    *value = good ? nearest(x) : NAN;
    drain();
    bits *= 2;
    return good || bits > 40000;
}

double complex oracle_P(int m, double complex U)
{
    double complex value;
    number u;
    bits = 128;
    do
        u = root_facing(exact(U), 1);
    while (!settle(over(J(exact(m + 1), u), mul(u, J(exact(m), u))), &value));
    return value;
}

double complex oracle_Q(int m, double complex w, int turns)
{
    double complex value;
    for (bits = 128; !settle(over(K(m - 1, exact(w), turns), mul(exact(w), K(m, exact(w), turns))), &value);)
        continue;
    return value;
}

double complex oracle_bessel(enum bessel_kind kind, int m, double complex z)
{
    static number (*const plain[])(number, number) = {J, Y, modified_I, principal_K};
    double complex value;
    number x;
    bits = 128;
    do {
        number n = exact(m), at = exact(z);
        x = kind < HANKEL_1 ? plain[kind](n, at)
                            : add(J(n, at), mul(exact(CMPLX(0, kind == HANKEL_1 ? 1 : -1)), Y(n, at)));
    } while (!settle(x, &value));
    return value;
}

struct state {
    int m;
    number k, beta2, eps_c;
    double theta; /* of w² in the background, roughly */
};

/* r ψ′/ψ for I_m or K_m, and ψ itself. */
static number slope_of(int m, bool regular, number w, int turns, number *psi)
{
    *psi = regular ? modified_I(exact(m), w) : K(m, w, turns);
    number next = mul(w, over(regular ? modified_I(exact(m + 1), w) : K(m + 1, w, turns), *psi));
    return regular ? add(exact(m), next) : sub(exact(m), next);
}

static number decay2(const struct state *s, const struct layer *layer, number eps)
{
    return sub(s->beta2, mul(square(s->k), mul(eps, exact(layer->mu))));
}

static number outer_w(const struct state *s, number gamma2, double radius, int *turns)
{
    number w = root_facing(mul(gamma2, square(exact(radius))), direction(s->theta / 2)), unit = fresh();
    acb_sgn(unit, w, 64);
    *turns = (int)rint((s->theta / 2 - carg(nearest(unit))) / (2 * PI));
    return w;
}

/* Equation (2) of the paper, where J′/(uJ) is −slope/y² and H′/(αaH) is −slope/w². */
static number printed_relation(const struct stack *f, const struct state *s)
{
    const struct layer *core = f->layer, *outside = core + 1;
    int turns;
    number psi, w = outer_w(s, decay2(s, outside, exact(outside->eps)), core->radius, &turns);
    number y = root_facing(mul(decay2(s, core, s->eps_c), square(exact(core->radius))), 1);
    number inner = over(slope_of(s->m, true, y, 0, &psi), square(y));
    number outer = over(slope_of(s->m, false, w, turns, &psi), square(w));
    number coupling = square(sub(over(exact(s->m), square(y)), over(exact(s->m), square(w))));
    return sub(mul(sub(mul(exact(core->mu), inner), mul(exact(outside->mu), outer)),
                   sub(mul(s->eps_c, inner), mul(exact(outside->eps), outer))),
               mul(over(s->beta2, square(s->k)), coupling));
}

/* Columns: E_z as I, H_z as I, E_z as K, H_z as K. Rows: E_z, H_z/iβ, r E_φ/β, r H_φ/i. */
static void fill_basis(acb_mat_t basis, const struct stack *f, const struct state *s, int i, double r)
{
    const struct layer *layer = &f->layer[i];
    int turns = 0;
    number gamma2 = decay2(s, layer, exact(layer->eps)), psi;
    number w = i == f->layers ? outer_w(s, gamma2, r, &turns)
                              : root_facing(mul(gamma2, square(exact(r))), CMPLX(1, 0.1));
    acb_mat_zero(basis);
    for (int c = 0; c < 4; c += 2) {
        number slope = slope_of(s->m, c == 0, w, turns, &psi), twist = over(mul(exact(s->m), psi), gamma2);
        slope = over(mul(mul(exact(-1), s->k), mul(slope, psi)), gamma2);
        acb_set(acb_mat_entry(basis, 0, c), psi);
        acb_set(acb_mat_entry(basis, 2, c), twist);
        acb_set(acb_mat_entry(basis, 3, c), mul(exact(layer->eps), slope));
        acb_set(acb_mat_entry(basis, 1, c + 1), psi);
        acb_set(acb_mat_entry(basis, 2, c + 1), mul(exact(layer->mu), slope));
        acb_set(acb_mat_entry(basis, 3, c + 1), mul(s->beta2, twist));
    }
}

static number transfer_determinant(const struct stack *f, const struct state *s)
{
    acb_mat_t total, basis;
    acb_mat_init(total, 4, 4);
    acb_mat_init(basis, 4, 4);
    acb_mat_one(total);
    bool solved = true;
    for (int i = 0; i < f->layers; i++) {
        fill_basis(basis, f, s, i, f->layer[i].radius);
        acb_mat_mul(total, basis, total, bits);
        fill_basis(basis, f, s, i + 1, f->layer[i].radius);
        solved &= acb_mat_solve(total, basis, total, bits) != 0;
    }
    /* No I in the background for any mixture of the I in the core. */
    number determinant = sub(mul(acb_mat_entry(total, 0, 0), acb_mat_entry(total, 1, 1)),
                             mul(acb_mat_entry(total, 0, 1), acb_mat_entry(total, 1, 0)));
    if (!solved)
        acb_indeterminate(determinant);
    acb_mat_clear(total);
    acb_mat_clear(basis);
    return determinant;
}

static number relation_at(const struct stack *f, number z, double theta)
{
    struct state s = {abs(f->m), f->unknown == WAVENUMBER ? z : exact(f->k),
                      f->unknown == BETA_SQUARED ? z : square(exact(f->beta)),
                      f->unknown == PERMITTIVITY ? z : exact(f->layer[0].eps), theta};
    return f->layers == 1 ? printed_relation(f, &s) : transfer_determinant(f, &s);
}

void oracle_distance(const struct function *function, const struct root *root, double complex *in_z,
                     double complex *in_log)
{
    const struct stack *f = stack_of(function);
    const struct layer *outside = &f->layer[f->layers];
    double complex t = root->log_offset;
    double complex n_b = csqrt(outside->eps * outside->mu + CMPLX(0, 0)), b_k = stack_branch(f);
    double theta = f->unknown == BETA_SQUARED ? cimag(t)
                   : f->unknown == WAVENUMBER /* w² = −n²(k − b)(k + b) */
                       ? 2 * carg(n_b) + cimag(t) + (b_k == 0 ? cimag(t) : carg(root->z + b_k)) - PI
                       : 2 * cimag(stack_outgoing(f));
    bool by_log = f->unknown == BETA_SQUARED && magnitude(root->offset) < 1e-3 * magnitude(root->z);
    number step;
    bits = 256 + (by_log ? 8 * (slong)fabs(creal(t)) : 0);
    do {
        number b = mul(square(exact(f->k)), mul(exact(outside->eps), exact(outside->mu)));
        number z = by_log ? add(b, exponential(exact(t))) : exact(root->z),
               offset = by_log ? exponential(exact(t)) : z;
        number h = mul(offset, exact(0x1p-100)), up = relation_at(f, add(z, h), theta),
               down = relation_at(f, sub(z, h), theta);
        step = over(mul(add(up, down), h), sub(up, down)); /* z itself may be a removable singularity */
        *in_z = nearest(add(step, sub(exact(root->z), z)));
        step = over(step, f->unknown == BETA_SQUARED ? sub(z, b) : z);
    } while (!settle(step, in_log));
}

double oracle_imaginary_part(const struct function *function, const struct root *root)
{
    double complex value;
    number part;
    bits = 1024;
    do {
        number z = exact(root->z), h = mul(z, exact(0x1p-200));
        for (int i = 0; i < 3; i++) {
            number up = relation_at(stack_of(function), add(z, h), cimag(root->log_offset));
            number down = relation_at(stack_of(function), sub(z, h), cimag(root->log_offset));
            number step = over(mul(add(up, down), h), sub(up, down));
            z = i < 2 ? midpoint(sub(z, step)) : sub(z, step);
        }
        part = fresh();
        acb_set_arb(part, acb_imagref(z));
    } while (!settle(part, &value));
    return creal(value);
}
