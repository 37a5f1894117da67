/*
 * The value ψ and the second tangential field v obey
 *
 *     ρψ′ = p v − cψ          ρv′ = c v + (B/n − k²ρ²o)ψ
 *
 * TE has p = n = μ and o = ε. TM has p = ε_z, n = ε and o = μ. In a slab B = β² and c = 0, and ρ is 1, or in
 * a bend the radius over that of the top face. In a sphere B = l(l + 1), c = ½ and ρ = r.
 */
#include "guide/layered/engine/scalar_series.h"

#include "guide/layered/engine/series.h"

static bool take_step(const struct wave *wave, const struct step *step, struct basis *basis)
{
    const struct stack *stack = wave->stack;
    bool flat = stack->geometry->flat, te = stack->polarisation == ONLY_TE;
    double rho = flat ? stack_stretch(stack, step->r * wave->length) : step->r, c = flat ? 0 : 0.5,
           rise = !flat             ? step->h
                  : stack->bend > 0 ? step->h * wave->length / stack->bend
                                    : 0; /* of ρ in the step */
    vdual per_k = d_reciprocal(wave->k),
          kB = d_mul(wave->k, flat ? wave->beta2 : d_all(wave->m * (wave->m + 1.0)));
    vdual f[2] = {basis->solution[0][VALUE], basis->solution[0][SLOPE]}, sum[2] = {f[VALUE], f[SLOPE]};
    vdual v[MOST_TERMS], over_n[MOST_TERMS], squared[MOST_TERMS], last[2] = {d_all(0), d_all(0)};
    /* v counts by what it adds to ψ over the step. */
    vreal weight =
        c_norm2(c_mul(te ? step->km.v : step->kz[0].v, per_k.v)) * (step->h * step->h / (rho * rho));
    vreal power = v_all(1), before = v_all(0),
          limit = 1e-35 * (c_norm2(f[VALUE].v) + weight * c_norm2(f[SLOPE].v));
    for (int n = 0; n < MOST_TERMS; n++) {
        v[n] = f[SLOPE];
        squared[n] = times_square(rho, rise, last, f[VALUE]);
        over_n[n] = te ? d_mul(step->per_km, f[VALUE])
                       : d_mul(step->per_ke, d_sub(f[VALUE], convolve(step->ke, 1, step->degree, over_n, n)));
        vdual kp_v = te ? d_mul(step->km, v[n]) : convolve(step->kz, 0, step->degree, v, n);
        vdual ko_psi = te ? convolve(step->ke, 0, step->degree, squared, n) : d_mul(step->km, squared[n]);
        const vdual right[2] = {
            d_sub(d_mul(per_k, kp_v), d_scale(c, f[VALUE])),
            d_add(d_scale(c, f[SLOPE]), d_sub(d_mul(kB, over_n[n]), d_mul(wave->k, ko_psi)))};
        power *= step->share;
        for (int i = 0; i < 2; i++) {
            f[i] = d_scale(1 / (rho * (n + 1)), d_sub(d_scale(step->h, right[i]), d_scale(n * rise, f[i])));
            sum[i] = d_add(sum[i], d_stretch(power, f[i]));
        }
        /* A last term of v adds to v itself, which may be far smaller than ψ/h after a short step. */
        vreal size = c_norm2(f[VALUE].v) + weight * c_norm2(f[SLOPE].v);
        bool settled =
            !v_any(size + 1e-2 * before > limit) &&
            !v_any(c_norm2(f[SLOPE].v) > 1e-34 * c_norm2(sum[SLOPE].v) + 1e-60 * c_norm2(sum[VALUE].v));
        if (n > step->degree + 2 && settled) {
            memcpy(basis->solution[0], sum, sizeof sum);
            series_rescale(1, c_norm2(sum[VALUE].v) + weight * c_norm2(sum[SLOPE].v), basis);
            return true;
        }
        before = size;
    }
    return false;
}

void scalar_series_cross(const struct wave *wave, int i, double from, vreal to, struct basis *basis)
{
    if (!series_cross(wave, i, from, to, take_step, basis))
        basis->solution[0][VALUE] = d_all(NAN);
}
