#include "oracle.h"

#include "arb_headers.h"
#include "guide/layered/relation/stack_function.h"

#include <stdlib.h>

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
static number K(double m, number w, int turns)
{
    /* Off the real axis by a hair, since on it Arb may turn to a quadrature that takes minutes. */
    number k = principal_K(exact(m), acb_is_real(w) ? mul(w, exact(CMPLX(1, 0x1p-700))) : w), pi = fresh();
    acb_const_pi(pi, bits);
    if (is_half_order(m))
        return turns % 2 ? sub(exact(0), k) : k;
    return turns ? add(k, mul(mul(pi, exact(CMPLX(0, (int)m % 2 ? 2 * turns : -2 * turns))),
                              modified_I(exact(m), w)))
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
    number k, beta2, z;
    const struct stack *stack;
    double theta, inner_theta; /* of γ² in the background and in a slab's substrate, roughly */
};

/* r ψ′/ψ for I_m or K_m, and ψ itself. */
static number slope_of(double m, bool regular, number w, int turns, number *psi)
{
    *psi = regular ? modified_I(exact(m), w) : K(m, w, turns);
    number next = mul(w, over(regular ? modified_I(exact(m + 1), w) : K(m + 1, w, turns), *psi));
    return regular ? add(exact(m), next) : sub(exact(m), next);
}

static number medium(const struct state *s, int i, enum unknown which)
{
    const struct layer *layer = &s->stack->layer[i];
    return s->stack->unknown == which && s->stack->target == i
               ? s->z
               : exact(which == PERMITTIVITY ? layer->medium.eps : layer->medium.mu);
}

static number decay2(const struct state *s, int i)
{
    return sub(s->beta2, mul(square(s->k), mul(medium(s, i, PERMITTIVITY), medium(s, i, PERMEABILITY))));
}

static number axial(const struct state *s, int i)
{
    const struct medium *m = &s->stack->layer[i].medium;
    return medium_is_anisotropic(m) ? exact(m->eps_z) : medium(s, i, PERMITTIVITY);
}

/* sqrt(ε_z/ε), by which the decay rate of a wave with E_z is multiplied. */
static number stretch(const struct state *s, int i)
{
    return medium_is_anisotropic(&s->stack->layer[i].medium)
               ? root_facing(over(axial(s, i), medium(s, i, PERMITTIVITY)), 1)
               : exact(1);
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
    number psi, w = outer_w(s, decay2(s, 1), core->radius, &turns);
    number y = root_facing(mul(decay2(s, 0), square(exact(core->radius))), 1);
    number inner = over(slope_of(s->m, true, y, 0, &psi), square(y));
    number outer = over(slope_of(s->m, false, w, turns, &psi), square(w));
    number coupling = square(sub(over(exact(s->m), square(y)), over(exact(s->m), square(w))));
    return sub(mul(sub(mul(medium(s, 0, PERMEABILITY), inner), mul(exact(outside->medium.mu), outer)),
                   sub(mul(medium(s, 0, PERMITTIVITY), inner), mul(exact(outside->medium.eps), outer))),
               mul(over(s->beta2, square(s->k)), coupling));
}

/* Columns: E_z as I, H_z as I, E_z as K, H_z as K. Rows: E_z, H_z/iβ, r E_φ/β, r H_φ/i. */
static void fill_basis(acb_mat_t basis, const struct stack *f, const struct state *s, int i, double r)
{
    int turns = 0;
    number gamma2 = decay2(s, i), psi;
    number w = i == f->layers ? outer_w(s, gamma2, r, &turns)
                              : root_facing(mul(gamma2, square(exact(r))), CMPLX(1, 0.1));
    acb_mat_zero(basis);
    for (int c = 0; c < 4; c += 2) {
        bool uniaxial = medium_is_anisotropic(&f->layer[i].medium);
        number slope =
            slope_of(s->m, c == 0, uniaxial ? root_facing(square(mul(w, stretch(s, i))), CMPLX(1, 0.1)) : w,
                     turns, &psi);
        number twist = over(mul(exact(s->m), psi), gamma2);
        slope = over(mul(mul(exact(-1), s->k), mul(slope, psi)), gamma2);
        acb_set(acb_mat_entry(basis, 0, c), psi);
        acb_set(acb_mat_entry(basis, 2, c), twist);
        acb_set(acb_mat_entry(basis, 3, c), mul(medium(s, i, PERMITTIVITY), slope));
        if (uniaxial) {
            slope = slope_of(s->m, c == 0, w, turns, &psi);
            slope = over(mul(mul(exact(-1), s->k), mul(slope, psi)), gamma2);
            twist = over(mul(exact(s->m), psi), gamma2);
        }
        acb_set(acb_mat_entry(basis, 1, c + 1), psi);
        acb_set(acb_mat_entry(basis, 2, c + 1), mul(medium(s, i, PERMEABILITY), slope));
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
        for (int row = 0; row < 4 && stack_is_conductor(f, i); row++) /* any H, and no E */
            for (int c = 0; c < 2; c++)
                acb_set_si(acb_mat_entry(total, row, c), row == 1 + 2 * c);
        for (int c = 0; c < 2; c++) { /* H_φ gains s E_z, and H_z loses s E_φ */
            number sheet = exact(I * f->layer[i].sheet), r = exact(f->layer[i].radius);
            acb_submul(acb_mat_entry(total, 3, c), mul(sheet, r), acb_mat_entry(total, 0, c), bits);
            acb_addmul(acb_mat_entry(total, 1, c), over(sheet, r), acb_mat_entry(total, 2, c), bits);
        }
        if (stack_is_conductor(f, i + 1)) {
            acb_mat_swap_rows(total, NULL, 1, 2);
            break;
        }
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

/* J, or the outgoing Hankel function, by DLMF 10.4.7. The order is never a whole number. */
static number bent_wave(bool regular, number order, number x)
{
    number sine = fresh(), turn = fresh(), minus = sub(exact(0), order);
    if (regular)
        return J(order, x);
    acb_sin_pi(sine, order, bits);
    acb_exp_pi_i(turn, minus, bits);
    return over(sub(J(minus, x), mul(turn, J(order, x))), mul(exact(I), sine));
}

/*
 * A slab's or a sphere's wave and its slope over μ or ε, for the rising or the falling solution of medium i.
 */
static void scalar_wave(const struct state *s, int i, bool rising, double r, number *pair)
{
    const struct stack *f = s->stack;
    number divisor = f->polarisation == ONLY_TE ? medium(s, i, PERMEABILITY) : axial(s, i);
    int turns = 0;
    if (stack_is_conductor(f, i)) {
        pair[0] = exact(f->polarisation == ONLY_TM);
        pair[1] = exact(f->polarisation == ONLY_TE);
    } else if (f->bend > 0) {
        number order = mul(mul(root_facing(s->beta2, 1), exact(f->bend)), stretch(s, i));
        number x = mul(mul(s->k, root_facing(mul(axial(s, i), medium(s, i, PERMEABILITY)), CMPLX(1, 0.999))),
                       add(exact(f->bend), sub(exact(r), exact(stack_radius(f)))));
        pair[0] = bent_wave(rising, order, x);
        pair[1] = over(sub(mul(order, pair[0]), mul(x, bent_wave(rising, add(order, exact(1)), x))),
                       mul(divisor, exact(f->bend)));
    } else if (f->geometry == &geometries[SLAB]) {
        double complex facing = i == f->layers ? direction(s->theta / 2)
                                : i == 0       ? direction(s->inner_theta / 2)
                                               : CMPLX(1, 0.1);
        number rate = mul(mul(exact(rising ? 1 : -1), stretch(s, i)), root_facing(decay2(s, i), facing));
        pair[0] = exponential(mul(rate, exact(r)));
        pair[1] = over(mul(rate, pair[0]), divisor);
    } else {
        number w = i == f->layers ? outer_w(s, decay2(s, i), r, &turns)
                                  : root_facing(mul(decay2(s, i), square(exact(r))), CMPLX(1, 0.1));
        number slope = add(slope_of(s->m + 0.5, rising, w, turns, &pair[0]), exact(0.5));
        pair[1] = over(mul(slope, pair[0]), divisor);
    }
}

static number wronskian(const number *a, const number *b)
{
    return sub(mul(a[0], b[1]), mul(a[1], b[0]));
}

static void pass_sheet(const struct state *s, int i, number *wave)
{
    const struct stack *f = s->stack;
    number k = s->k, sheet = exact(I * f->layer[i].sheet), r = exact(f->layer[i].radius);
    if (f->geometry != &geometries[SLAB])
        k = mul(k, r);
    if (f->bend > 0)
        k = mul(k, add(exact(1), over(sub(r, exact(stack_radius(f))), exact(f->bend))));
    if (f->polarisation == ONLY_TE)
        wave[1] = sub(wave[1], mul(mul(sheet, k), wave[0]));
    else
        wave[0] = add(wave[0], mul(over(sheet, k), wave[1]));
}

static number scalar_determinant(const struct stack *f, const struct state *s)
{
    bool slab = f->geometry == &geometries[SLAB] && f->bend == 0;
    number wave[2], up[2], down[2];
    scalar_wave(s, 0, true, f->layer[0].radius, wave);
    pass_sheet(s, 0, wave);
    for (int i = 1; i < f->layers; i++) {
        scalar_wave(s, i, true, slab ? 0 : f->layer[i - 1].radius, up);
        scalar_wave(s, i, false, slab ? 0 : f->layer[i - 1].radius, down);
        number rising = over(wronskian(wave, down), wronskian(up, down)),
               falling = over(wronskian(up, wave), wronskian(up, down));
        scalar_wave(s, i, true, slab ? f->layer[i].thickness : f->layer[i].radius, up);
        scalar_wave(s, i, false, slab ? f->layer[i].thickness : f->layer[i].radius, down);
        for (int c = 0; c < 2; c++)
            wave[c] = add(mul(rising, up[c]), mul(falling, down[c]));
        pass_sheet(s, i, wave);
    }
    scalar_wave(s, f->layers, false, slab ? 0 : stack_radius(f), down);
    return wronskian(wave, down);
}

/* arg γ² in medium i, given that of z less its branch point. For k, γ² = −n²(k − b)(k + b). */
static double theta_in(const struct stack *f, int i, double complex z, double about_branch)
{
    double complex b = stack_branch_of(f, i);
    if (f->unknown != WAVENUMBER)
        return f->unknown == BETA_SQUARED ? about_branch : 2 * cimag(stack_outgoing(f, i));
    return carg(stack_density(f, i) + CMPLX(0, 0)) + about_branch + (b == 0 ? about_branch : carg(z + b)) -
           PI;
}

static number relation_at(const struct stack *f, number z, double theta)
{
    double complex at = nearest(z);
    struct state s = {
        abs(f->m),
        f->unknown == WAVENUMBER ? z : exact(f->k),
        f->unknown == BETA_SQUARED ? z : square(exact(f->beta)),
        z,
        f,
        theta,
        f->inner_sign && f->unknown == BETA_SQUARED
            ? theta
            : theta_in(f, 0, at, angle_near(carg(at - stack_branch_of(f, 0)), f->inner_cut + PI))};
    return f->geometry != &geometries[CYLINDER] ? scalar_determinant(f, &s)
           : stack_is_rod(f)                    ? printed_relation(f, &s)
                                                : transfer_determinant(f, &s);
}

void oracle_distance(const struct function *function, const struct root *root, double complex *in_z,
                     double complex *in_log)
{
    const struct stack *f = stack_of(function);
    const struct layer *outside = &f->layer[f->layers];
    double complex t = root->log_offset;
    double theta = theta_in(f, f->layers, root->z, cimag(t));
    bool by_log = f->unknown == BETA_SQUARED && unfolds(function) &&
                  magnitude(root->offset) < 1e-3 * magnitude(root->z);
    number step;
    if (f->unknown == WAVENUMBER && magnitude(root->offset) < 1e-15 * magnitude(root->z)) {
        /* It has rounded to the branch point, where a step in k measures nothing. So take one on k²εμ = β².
         */
        bits = 256;
        do {
            number slope = mul(exact(root->z), mul(exact(outside->medium.eps), exact(outside->medium.mu)));
            step = over(sub(mul(exact(root->z), slope), square(exact(f->beta))), add(slope, slope));
        } while (!settle(step, in_z));
        *in_log = *in_z / root->z;
        return;
    }
    bits = 256 + (by_log ? 8 * (slong)fabs(creal(t)) : 0);
    do {
        number b = mul(square(exact(f->k)), mul(exact(outside->medium.eps), exact(outside->medium.mu)));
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

void oracle_of_order(bool hankel, double complex nu, double complex x, double complex *logarithm,
                     double complex *ratio)
{
    number result;
    for (int part = 0; part < 2; part++) {
        bits = 256;
        do {
            number order = add(exact(nu), exact(0x1p-120)), value = bent_wave(!hankel, order, exact(x));
            result =
                sub(order, over(mul(exact(x), bent_wave(!hankel, add(order, exact(1)), exact(x))), value));
            if (part)
                acb_log(result, value, bits);
        } while (!settle(result, part ? logarithm : ratio));
    }
}
