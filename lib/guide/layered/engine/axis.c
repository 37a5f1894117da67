#include "guide/layered/engine/axis.h"

#include "guide/layered/engine/axis_series.h"

#define NEGLIGIBLE 1e-16

/*
 * A graded core that has no series about the axis is taken as uniform inside some small radius. That mixes in
 * the solution that is singular on the axis, by as much as ε changes there, but the error then fades as r^−2m
 * out to the turning point. The radius is chosen so that it fades to nothing. It is the same throughout an
 * ordinary region, because the relation's size depends on it a little.
 */
double first_radius_of(const struct wave *wave)
{
    const struct stack *stack = wave->stack;
    const struct layer *core = stack->layer;
    double a = core->radius / wave->length, k2 = v_largest(c_norm2(wave->k.v)), order = wave->m ? wave->m : 1;
    if (!core->medium.grading)
        return a;
    if (has_axis_series(stack))
        return axis_series_reach(wave);
    struct vmedium medium;
    wave_medium(wave, 0, &medium);
    double spread = k2 * stack_contrast(stack, 0, stack_density(stack, stack->layers));
    bool of_k =
        stack->unknown == WAVENUMBER; /* then the spread varies, and may change the rate only in jumps */
    double rate = 5 * ((of_k ? 0 : sqrt(spread)) + (order + 2) / a), r = a;
    vreal waving = v_sqrt(c_norm2(medium.decay2.v)) - medium.decay2.v.re; /* twice (Im γ)² */
    waving = waving * medium_anisotropy(&core->medium).most + (of_k ? 2 * spread : 0);
    while (v_any(waving > 2 * rate * rate) && rate < 1e30)
        rate *= 16;
    const struct box *range = core->medium.grading->range;
    double turning = order / rate,
           change = magnitude(range[0].hi - range[0].lo) + magnitude(range[1].hi - range[1].lo);
    for (double faded = INFINITY; faded > NEGLIGIBLE && r > 1e-30;) {
        r = smaller(r * (1 - 1 / (order + 1)), turning);
        bool first = r * wave->length < core->medium.grading->segment->to;
        struct medium there = medium_at(&core->medium, r * wave->length);
        double here =
            first ? magnitude(there.eps - core->medium.eps) + magnitude(there.eps_z - core->medium.eps_z)
                  : change;
        faded = here / magnitude(core->medium.eps) * (1 + (of_k ? rate * rate : k2) * r * r) *
                pow(r / turning, 2 * order);
    }
    return r;
}
