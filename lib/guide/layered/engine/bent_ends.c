/*
 * With R the radius of the top face, the wave is J_ν(knr) in the substrate, and the outgoing H_ν(knr) in the
 * cover. The order is ν = βR. An anisotropic medium's TM wave has ν = βR sqrt(ε_z/ε) and n² = ε_z μ.
 */
#include "guide/layered/engine/bent_ends.h"

#include "special/complex_order.h"

VECTOR void d_set(vdual *a, int lane, double complex value, double complex derivative)
{
    c_set(&a->v, lane, value);
    c_set(&a->d, lane, derivative);
}

void bent_start(const struct wave *wave, enum side side, vreal x, struct basis *basis)
{
    double radius = wave->stack->bend / wave->length;
    struct vmedium in;
    struct cylinder_function z = {0};
    wave_medium(wave, side == INNER ? 0 : wave->stack->layers, &in);
    vdual order = d_scale(radius, d_from_root(wave->beta2, c_sqrt(wave->beta2.v, 1)));
    vdual density = d_mul(axial_permittivity(&in), in.mu), *one = basis->solution[0];
    vdual argument = d_stretch(radius * bent_stretch(wave, x),
                               d_mul(wave->k, d_from_root(density, c_sqrt(density.v, CMPLX(1, 0.999)))));
    if (in.anisotropic)
        order = d_mul(order, d_from_root(in.ratio, c_sqrt(in.ratio.v, 1)));
    for (int lane = 0; lane < LANES; lane++) {
        struct dual nu = d_get(order, lane), at = d_get(argument, lane);
        if (lane == 0 || nu.v != c_get(order.v, lane - 1) || at.v != c_get(argument.v, lane - 1))
            z = side == INNER ? bessel_j_of_order(nu.v, at.v) : hankel_of_order(nu.v, at.v);
        double complex growth =
            quotient(at.d, at.v); /* the derivative in log x comes from Bessel's equation */
        d_set(&one[VALUE], lane, z.value.v, z.value.d * nu.d + z.slope.v * growth);
        d_set(&one[SLOPE], lane, z.slope.v,
              z.slope.d * nu.d + (nu.v - at.v) * (nu.v + at.v) * z.value.v * growth);
        d_set(&basis->scale, lane, z.scale.v, z.scale.d * nu.d);
    }
    one[VALUE] = d_mul(slope_divisor(wave, &in), one[VALUE]);
    one[SLOPE] = d_scale(1 / radius, one[SLOPE]);
}
