#include "guide/layered/engine/unknown.h"

#include <stdlib.h>

static vdual by_law(const struct wave *wave, const struct law *law)
{
    vdual result = wave->z;
    for (int i = 0; i < LANES; i++) {
        struct dual value = law->at(law, c_get(wave->z.v, i));
        c_set(&result.v, i, value.v);
        c_set(&result.d, i, value.d * c_get(wave->z.d, i));
    }
    return result;
}

/* A property of layer i, from its law or else its value, and moved along the path at these rates. */
VECTOR vdual moved_along(const struct wave *wave, const struct law *law, double complex value,
                         const double complex *rate)
{
    vdual own = law ? by_law(wave, law) : d_all(value);
    return rate ? d_add(own, d_mul(wave->s, d_add(d_all(rate[0]), d_times(rate[1] / 2, wave->s)))) : own;
}

VECTOR vdual permittivity(const struct wave *wave, int i)
{
    if (wave->stack->unknown == PERMITTIVITY && i == wave->stack->target)
        return wave->z;
    const struct medium *m = &wave->stack->layer[i].medium;
    return moved_along(wave, m->law[ELECTRIC], m->eps, wave->path ? wave->path->rate[i].normal : NULL);
}

vdual wave_sheet(const struct wave *wave, int i)
{
    const struct layer *layer = &wave->stack->layer[i];
    return moved_along(wave, layer->sheet_law, layer->sheet, wave->path ? wave->path->rate[i].sheet : NULL);
}

VECTOR vdual permeability(const struct wave *wave, int i)
{
    bool unknown = wave->stack->unknown == PERMEABILITY && i == wave->stack->target;
    const struct layer *layer = &wave->stack->layer[i];
    vdual mu = unknown                       ? wave->z
               : layer->medium.law[MAGNETIC] ? by_law(wave, layer->medium.law[MAGNETIC])
                                             : d_all(layer->medium.mu);
    return wave->path && !unknown ? d_add(mu, d_times(wave->path->magnetic[i], wave->s)) : mu;
}

void wave_medium(const struct wave *wave, int i, struct vmedium *medium)
{
    medium->eps = permittivity(wave, i);
    medium->mu = permeability(wave, i);
    if (i == wave->stack->layers)
        medium->decay2 = wave->outer_decay2;
    else if (wave->fixed)
        medium->decay2 =
            (vdual){c_add(wave->shift.v,
                          c_all(wave->fixed_k2 * (wave->fixed_reference - stack_density(wave->stack, i)))),
                    wave->shift.d};
    else
        medium->decay2 =
            d_sub(wave->shift, d_mul(wave->k2, d_sub(d_mul(medium->eps, medium->mu), wave->reference)));
    const struct medium *own = &wave->stack->layer[i].medium;
    medium->anisotropic = medium_is_anisotropic(own);
    if (medium->anisotropic) {
        medium->eps_z =
            moved_along(wave, own->law[AXIAL], own->eps_z, wave->path ? wave->path->rate[i].axial : NULL);
        medium->ratio = d_mul(medium->eps_z, d_reciprocal(medium->eps));
    }
}

void wave_medium_at(const struct wave *wave, int i, vreal r, struct vmedium *medium)
{
    const struct medium *own = &wave->stack->layer[i].medium;
    wave_medium(wave, i, medium);
    for (int lane = 0; lane < LANES && own->grading; lane++) {
        struct medium here = medium_at(own, nextafter(r[lane] * wave->length, 0));
        c_set(&medium->eps.v, lane, here.eps);
        c_set(&medium->eps_z.v, lane, here.eps_z);
    }
}

/* γ is the root of γ² on the chart's side of the branch point. */
static void background_for_beta(struct wave *wave, const struct chart *chart)
{
    wave->outer_decay = c_sqrt(wave->outer_decay2.v, chart->theta == 0 ? 1 : direction(chart->theta / 2));
    wave->has_log = fabs(chart->theta) > PI;
    for (int i = 0; i < LANES && wave->has_log; i++)
        c_set(&wave->log_decay, i, log_near(c_get(wave->outer_decay, i), chart->theta / 2));
}

/*
 * With b = β/n_b, γ² = −n_b²(k − b)(k + b) keeps its digits near the branch point. The fields decay to the
 * left of it and go outwards to its right.
 */
static void background_for_k(struct wave *wave, const struct chart *chart, vcomplex x, vcomplex moved)
{
    const struct stack *stack = wave->stack;
    double complex b = stack_branch(stack),
                   n2 = stack_density(stack, stack->layers) * wave->length * wave->length;
    double complex log_n = clog(csqrt(n2 + CMPLX(0, 0))); /* + 0 turns −0 into +0 */
    for (int i = 0; i < LANES; i++) {
        double complex k = c_get(wave->z.v, i), offset = chart->origin - b + c_get(moved, i);
        double complex t = chart->logarithmic ? c_get(x, i) : log_near(offset, chart->theta);
        double complex decay2 = -n2 * offset * (b + k);
        double complex log_decay = log_n + (t + clog(b + k) - I * PI) / 2;
        c_set(&wave->outer_decay2.v, i, decay2);
        c_set(&wave->outer_decay, i, sqrt_facing(decay2, direction(cimag(log_decay))));
        c_set(&wave->log_decay, i, log_decay);
        c_set(&wave->outer_rate, i,
              !chart->logarithmic ? quotient(c_get(wave->outer_decay2.d, i), decay2)

                                  : quotient(2 * k, b + k));
    }
}

/*
 * The index sqrt(εμ). A metal's is near i and a dielectric's near 1, so for a dispersive medium the root is
 * taken in the half-plane that holds both.
 */
VECTOR vcomplex index_of(const struct wave *wave, int i)
{
    vcomplex density = c_mul(permittivity(wave, i).v, permeability(wave, i).v);
    const struct layer *layer = &wave->stack->layer[i];
    return c_sqrt(density, layer->medium.law[ELECTRIC] || layer->medium.law[MAGNETIC]
                               ? CMPLX(1, 1)
                               : csqrt(layer->medium.eps * layer->medium.mu + CMPLX(0, 0)));
}

/* With β = 0, γ = −ikn, and the medium may depend on k. */
static void background_at_normal_incidence(struct wave *wave, const struct chart *chart, vcomplex x)
{
    vcomplex n = index_of(wave, wave->stack->layers), kn = c_mul(wave->k.v, n);
    wave->outer_decay = (vcomplex){kn.im, -kn.re};
    wave->outer_rate = c_mul(wave->outer_decay2.d, c_reciprocal(wave->outer_decay2.v));
    wave->log_decay = c_add(c_log_where(~(vmask){0}, n), c_all(CMPLX(wave->log_length, -PI / 2)));
    wave->has_log = wave->stack->geometry->logarithmic;
    for (int i = 0; i < LANES && wave->has_log; i++)
        c_set(&wave->log_decay, i,
              c_get(wave->log_decay, i) +
                  (chart->logarithmic ? c_get(x, i) : log_near(c_get(wave->z.v, i), chart->theta)));
}

/* The direction in which the substrate's γ lies, to within a right angle. */
VECTOR vcomplex substrate_facing(const struct wave *wave, const struct chart *chart)
{
    const struct stack *stack = wave->stack;
    if (stack->unknown == PERMITTIVITY || stack->unknown == PERMEABILITY)
        return c_all(direction(cimag(stack_outgoing(stack, 0))));
    if (stack->unknown == BETA_SQUARED)
        return stack->inner_sign
                   ? c_times(stack->inner_sign, wave->outer_decay)
                   : c_all((stack->inner_cut == -PI ? 1 : direction((stack->inner_cut + PI) / 2)) *
                           CMPLX(1, copysign(CUT_TILT / 2, chart->theta - stack->cut - PI)));
    vcomplex n = index_of(wave, 0), facing = n;
    if (stack->inner_sign)
        return c_mul(wave->outer_decay, c_mul(n, c_conj(index_of(wave, stack->layers))));
    double complex b = stack_branch_of(stack, 0);
    for (int i = 0; i < LANES; i++) {
        double complex k = c_get(wave->z.v, i);
        c_set(&facing, i,
              c_get(n, i) *
                  direction((angle_near(carg(k - b), stack->inner_cut + PI) + carg(k + b) - PI) / 2));
    }
    return facing;
}

static void set_substrate(struct wave *wave, const struct chart *chart)
{
    struct vmedium medium;
    wave_medium(wave, 0, &medium);
    if (wave->stack->inner_sign && !wave->path && (wave->fixed || wave->stack->beta != 0))
        medium.decay2 = wave->outer_decay2; /* which keeps its digits near the branch point */
    vcomplex root = c_sqrt(medium.decay2.v, 1), facing = substrate_facing(wave, chart);
    root = c_pick(root.re * facing.re + root.im * facing.im >= 0, root, c_times(-1, root));
    wave->inner_decay = d_from_root(medium.decay2, root);
}

static void background_for_medium(struct wave *wave)
{
    double complex log_decay = stack_outgoing(wave->stack, wave->stack->layers) + wave->log_length;
    wave->log_decay = c_all(log_decay);
    wave->outer_decay = c_sqrt(wave->outer_decay2.v, direction(cimag(log_decay)));
}

/* Sets k, β², and the reference from which decay rates are measured. `step` is z less the chart's origin. */
VECTOR void set_parameters(struct wave *wave, const struct chart *chart, vdual step)
{
    const struct stack *stack = wave->stack;
    double length = wave->length;
    vdual k = d_all(stack->k), beta2 = d_all(stack->beta * stack->beta);
    if (wave->path) {
        k = d_add(k, d_times(wave->path->k, wave->s));
        beta2 = d_add(beta2, d_times(wave->path->beta2, wave->s));
    }
    wave->k = d_scale(length, stack->unknown == WAVENUMBER ? wave->z : k);
    wave->k2 = d_mul(wave->k, wave->k);
    wave->shift = d_scale(length * length, stack->unknown == BETA_SQUARED ? step : beta2);
    vdual outside = d_mul(permeability(wave, stack->layers), permittivity(wave, stack->layers));
    vdual branch = d_mul(wave->k2, outside);
    bool centred = stack->unknown == BETA_SQUARED && (chart->logarithmic || chart->origin != 0);
    wave->reference = centred ? outside : d_all(0);
    wave->beta2 = centred ? d_add(branch, wave->shift) : wave->shift;
    wave->outer_decay2 = centred ? wave->shift : d_sub(wave->shift, branch);
}

/* The same for the usual case, in which β² alone varies. */
VECTOR void set_fixed_parameters(struct wave *wave, const struct chart *chart, vdual step)
{
    const struct stack *stack = wave->stack;
    bool centred = chart->logarithmic || chart->origin != 0;
    double complex k = stack->k * wave->length, outside = stack_density(stack, stack->layers);
    wave->fixed_k2 = k * k;
    wave->fixed_reference = centred ? outside : 0;
    wave->k = d_all(k);
    wave->beta2 = wave->outer_decay2 = wave->shift = d_scale(wave->length * wave->length, step);
    if (centred)
        wave->beta2.v = c_add(wave->shift.v, c_all(k * k * outside));
    else
        wave->outer_decay2.v = c_sub(wave->shift.v, c_all(k * k * outside));
}

void wave_at(struct wave *wave, const struct query *query, vcomplex x, vdual s)
{
    const struct stack *stack = wave->stack = query->stack;
    const struct chart *chart = query->chart;
    wave->s = s;
    wave->path = query->path;
    wave->want = query->want;
    wave->m = abs(stack->m);
    wave->length = power_of_two_near(stack_length(stack));
    wave->order = wave->m + stack->geometry->order_shift;
    wave->log_length = LOG_2 * v_exponent(v_all(wave->length))[0];
    wave->has_log = true;

    vcomplex own = {1 - wave->s.d.re, v_all(0)}, root = chart->logarithmic ? c_exp(c_times(0.5, x)) : x;
    vcomplex moved = chart->logarithmic ? c_mul(root, root) : x;
    vdual step = {moved, chart->logarithmic ? c_scale(own.re, moved) : own};
    wave->z = d_add(d_all(chart->origin), step);
    wave->fixed = stack->unknown == BETA_SQUARED && !wave->path;
    if (wave->fixed)
        set_fixed_parameters(wave, chart, step);
    else
        set_parameters(wave, chart, step);
    if (stack->unknown == WAVENUMBER && stack_branch(stack) == 0) {
        background_at_normal_incidence(wave, chart, x);
    } else if (stack->unknown == WAVENUMBER) {
        background_for_k(wave, chart, x, moved);
    } else if (chart->logarithmic) {
        wave->outer_decay = c_times(wave->length, root);
        wave->log_decay = c_add(c_times(0.5, x), c_all(wave->log_length));
        wave->outer_rate = own;
    } else {
        if (stack->unknown == BETA_SQUARED)
            background_for_beta(wave, chart);
        else
            background_for_medium(wave);
        wave->outer_rate = c_mul(wave->outer_decay2.d, c_reciprocal(wave->outer_decay2.v));
    }
    if (stack_has_open_substrate(stack))
        set_substrate(wave, chart);
}
