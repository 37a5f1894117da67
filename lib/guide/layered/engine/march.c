#include "guide/layered/engine/march.h"

#include "guide/layered/engine/axis.h"
#include "guide/layered/engine/uniaxial.h"

#define SEGMENTS_AT_ONCE 16
#define FEW_STOPS 16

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
 * The two solutions of a fiber must not grow apart by much between two orthonormalisations. So a graded layer
 * is crossed in stretches of a few kinks, and a uniaxial one in stretches of a few decay lengths.
 */
static double next_stop(const struct wave *wave, int i, double r, vmask ignored)
{
    const struct layer *layer = &wave->stack->layer[i];
    double stop = layer->radius / wave->length;
    if (wave->stack->geometry->hybrid && medium_is_anisotropic(&layer->medium))
        stop = smaller(r + uniaxial_stride(wave, i, r, ignored), stop);
    if (!layer->medium.grading)
        return stop;
    const struct segment *from = grading_segment(layer->medium.grading, r * wave->length, true);
    size_t left = (size_t)(layer->medium.grading->segment + layer->medium.grading->segments - from);
    return left > SEGMENTS_AT_ONCE ? smaller(from[SEGMENTS_AT_ONCE].from / wave->length, stop) : stop;
}

/*
 * Crossing a layer divides by its ε and μ, and a sheet's charge is its current over k. Where those vary,
 * the relation is multiplied by them again.
 */
static void clear_poles(const struct wave *wave, vdual *f)
{
    for (int i = 0; i < wave->stack->layers && wave->stack->unknown == WAVENUMBER; i++)
        if (stack_sheet_acts(wave->stack, i) && wave->stack->polarisation != ONLY_TE)
            *f = d_mul(*f, wave->k);
    for (int i = 1; i < wave->stack->layers; i++)
        for (int magnetic = 0; magnetic < 2; magnetic++)
            if (stack_divides_by(wave->stack, i, magnetic)) {
                struct vmedium medium;
                wave_medium(wave, i, &medium);
                *f = d_mul(*f, magnetic ? medium.mu : medium.eps);
            }
}

/*
 * Orthonormalises the basis at r. With WANT_VALUE, adds the logarithms of the lengths that the relation loses
 * by that.
 */
static void renew(const struct wave *wave, double r, struct basis *basis, vreal *log_lengths)
{
    const struct equations *equations = equations_of(wave->stack);
    struct triangle factors;
    vreal weight[MOST_TANGENTS];
    equations->weigh(v_sqrt(c_norm2(wave->beta2.v)) + c_norm2(wave->k.v), r, weight);
    orthonormalise(equations->solutions, weight, basis, &factors);
    for (int s = 0; s < equations->solutions && wave->want & WANT_VALUE; s++)
        if (equations->solutions == 1 || wave->stack->polarisation != (s ? ONLY_TM : ONLY_TE))
            *log_lengths += v_log(factors.length[s]);
}

static void cross_in_stops(const struct wave *wave, int i, double r, vmask ignored, struct basis *basis,
                           vreal *log_lengths)
{
    while (r < wave->stack->layer[i].radius / wave->length) {
        double next = next_stop(wave, i, r, ignored);
        renew(wave, r, basis, log_lengths);
        equations_of(wave->stack)->cross(wave, i, v_all(r), v_all(next), basis);
        r = next;
    }
}

/* From r to the end of layer i. A uniaxial layer that would need many stops is crossed in one leap. */
static void cross_layer(const struct wave *wave, int i, double r, struct basis *basis, vreal *log_lengths)
{
    const struct layer *layer = &wave->stack->layer[i];
    vmask leapt = {0};
    if (i == 0 || layer->medium.grading || !wave->stack->geometry->hybrid ||
        !medium_is_anisotropic(&layer->medium) ||
        r + FEW_STOPS * uniaxial_stride(wave, i, r, leapt) >= layer->radius / wave->length) {
        cross_in_stops(wave, i, r, leapt, basis, log_lengths);
        return;
    }
    renew(wave, r, basis, log_lengths);
    struct basis far = *basis;
    vreal lengths_before = *log_lengths;
    leapt = uniaxial_leap(wave, i, &far);
    if (v_any(~leapt))
        cross_in_stops(wave, i, r, leapt, basis, log_lengths);
    for (int c = 0; c < MOST_SOLUTIONS * MOST_TANGENTS; c++) {
        vdual *field = &basis->solution[c / MOST_TANGENTS][c % MOST_TANGENTS];
        *field = d_pick(leapt, far.solution[c / MOST_TANGENTS][c % MOST_TANGENTS], *field);
    }
    basis->scale = d_pick(leapt, far.scale, basis->scale);
    *log_lengths = v_pick(leapt, lengths_before, *log_lengths);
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
    vreal log_lengths = v_all(0);
    double r = first_radius_of(wave);
    equations->start(wave, INNER, v_all(r), &inner);
    for (int i = 0; i < stack->layers; i++) {
        cross_layer(wave, i, r, &inner, &log_lengths);
        r = stack->layer[i].radius / wave->length;
        pass_interface(wave, i, 1, &inner);
    }
    equations->start(wave, OUTER, v_all(r), &outer);
    *f = equations->determinant(wave, &inner, &outer);
    if (stack->unknown != BETA_SQUARED)
        clear_poles(wave, f);
    *scale = d_scale(stack->polarisation ? 1 : equations->solutions, d_add(inner.scale, outer.scale));
    scale->v.re += log_lengths;
}
