#include "guide/layered/engine/march.h"

#define NEGLIGIBLE 1e-16
#define SEGMENTS_AT_ONCE 16

void orthonormalise(int solutions, const vreal *weight, struct basis *basis, struct triangle *factors)
{
    const vdual *first = basis->solution[0];
    for (int s = 0; s < solutions; s++) {
        vdual *field = basis->solution[s], overlap = d_all(0);
        vcomplex turning = c_all(0);
        vreal length = v_all(0);
        for (int i = 0; i < 2 * solutions && s; i++) {
            vcomplex against = c_scale(weight[i], c_conj(first[i].v));
            overlap = d_add(overlap, (vdual){c_mul(against, field[i].v), c_mul(against, field[i].d)});
            turning = c_add(turning, c_mul(against, first[i].d));
        }
        /*
         * The overlap's own derivative is subtracted too, or the field's derivative would keep the large part
         * that its value has lost.
         */
        overlap.d = c_sub(overlap.d, c_mul(overlap.v, turning));
        for (int i = 0; i < 2 * solutions; i++) {
            field[i] = s ? d_sub(field[i], d_mul(overlap, first[i])) : field[i];
            length += weight[i] * c_norm2(field[i].v);
        }
        factors->overlap = overlap.v;
        factors->length[s] = v_pick(length > 0, v_sqrt(length), v_all(1));
        for (int i = 0; i < 2 * solutions; i++)
            field[i] = d_stretch(1 / factors->length[s], field[i]);
    }
}

/*
 * A graded core is taken as uniform inside some small radius. That mixes in the solution that is singular on
 * the axis, by as much as ε changes there, but the error then fades as r^−2m out to the turning point. The
 * radius is chosen so that it fades to nothing. It is the same for every β² of an ordinary region, because
 * the relation's size depends on it a little.
 */
double march_first_radius(const struct wave *wave)
{
    const struct stack *stack = wave->stack;
    const struct layer *core = stack->layer;
    double a = core->radius / wave->length, k2 = v_largest(c_norm2(wave->k.v)), order = wave->m ? wave->m : 1;
    if (!core->medium.grading)
        return a;
    struct vmedium medium;
    wave_medium(wave, 0, &medium);
    double spread = k2 * stack_contrast(stack, 0, stack_density(stack, stack->layers));
    double rate = 5 * (sqrt(spread) + (order + 2) / a), r = a;
    vreal waving = v_sqrt(c_norm2(medium.decay2.v)) - medium.decay2.v.re; /* twice (Im γ)² */
    while (v_any(waving > 2 * rate * rate) && rate < 1e30)
        rate *= 16;
    double turning = order / rate, change = magnitude(core->medium.grading->high - core->medium.grading->low);
    for (double faded = INFINITY; faded > NEGLIGIBLE && r > 1e-30;) {
        r = smaller(r * (1 - 1 / (order + 1)), turning);
        bool first = r * wave->length < core->medium.grading->segment->to;
        double here =
            first ? magnitude(grading_at(core->medium.grading, r * wave->length) - core->medium.eps) : change;
        faded = here / magnitude(core->medium.eps) * (1 + k2 * r * r) * pow(r / turning, 2 * order);
    }
    return r;
}

/* A graded layer is crossed in several stretches, since its two solutions may grow apart at each kink. */
static double next_stop(const struct layer *layer, double r)
{
    if (!layer->medium.grading)
        return layer->radius;
    const struct segment *from = grading_segment(layer->medium.grading, r, true);
    size_t left = (size_t)(layer->medium.grading->segment + layer->medium.grading->segments - from);
    return left > SEGMENTS_AT_ONCE ? from[SEGMENTS_AT_ONCE].from : layer->radius;
}

/* Crossing a layer divides by its ε and μ. Where those vary, the relation is multiplied by them again. */
static void clear_poles(const struct wave *wave, vdual *f)
{
    for (int i = 1; i < wave->stack->layers; i++)
        for (int magnetic = 0; magnetic < 2; magnetic++)
            if (stack_divides_by(wave->stack, i, magnetic)) {
                struct vmedium medium;
                wave_medium(wave, i, &medium);
                *f = d_mul(*f, magnetic ? medium.mu : medium.eps);
            }
}

void march_relation(const struct wave *wave, vdual *f, vdual *scale)
{
    const struct stack *stack = wave->stack;
    const struct equations *equations = equations_of(stack);
    if (stack_is_rod(stack) && equations->one_layer) {
        equations->one_layer(wave, f, scale);
        return;
    }
    struct basis inner, outer;
    vreal beta2 = v_sqrt(c_norm2(wave->beta2.v)) + c_norm2(wave->k.v), log_lengths = v_all(0);
    double r = march_first_radius(wave);
    equations->start(wave, INNER, v_all(r), &inner);
    for (int i = 0; i < stack->layers; i++) {
        while (r < stack->layer[i].radius / wave->length) {
            struct triangle factors;
            vreal weight[MOST_TANGENTS];
            equations->weigh(beta2, r, weight);
            orthonormalise(equations->solutions, weight, &inner, &factors);
            for (int s = 0; s < equations->solutions && wave->want & WANT_VALUE; s++)
                if (equations->solutions == 1 || stack->polarisation != (s ? ONLY_TM : ONLY_TE))
                    log_lengths += v_log(factors.length[s]);
            double next = next_stop(&stack->layer[i], r * wave->length) / wave->length;
            equations->cross(wave, i, v_all(r), v_all(next), &inner);
            r = next;
        }
        pass_interface(wave, i, 1, &inner);
    }
    equations->start(wave, OUTER, v_all(r), &outer);
    *f = equations->determinant(wave, &inner, &outer);
    if (stack->unknown != BETA_SQUARED)
        clear_poles(wave, f);
    *scale = d_scale(stack->polarisation ? 1 : equations->solutions, d_add(inner.scale, outer.scale));
    scale->v.re += log_lengths;
}
