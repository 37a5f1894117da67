#include "geometry/march.h"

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
        /* The overlap has a derivative too, or the field's derivative would keep what its value has lost. */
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

void march_relation(const struct wave *wave, vdual *f, vdual *scale)
{
    const struct stack *stack = wave->stack;
    const struct geometry *geometry = geometry_of(stack);
    if (stack->layers == 1 && geometry->one_layer) {
        geometry->one_layer(wave, f, scale);
        return;
    }
    struct basis inner, outer;
    vreal beta2 = v_sqrt(c_norm2(wave->beta2.v)) + c_norm2(wave->k.v), log_lengths = v_all(0);
    double r = stack->layer[0].radius / wave->length;
    geometry->start(wave, INNER, v_all(r), &inner);
    for (int i = 1; i < stack->layers; i++) {
        struct triangle factors;
        vreal weight[MOST_TANGENTS];
        geometry->weigh(beta2, r, weight);
        orthonormalise(geometry->solutions, weight, &inner, &factors);
        for (int s = 0; s < geometry->solutions && wave->want & WANT_VALUE; s++)
            log_lengths += v_log(factors.length[s]);
        double next = stack->layer[i].radius / wave->length;
        geometry->cross(wave, i, v_all(r), v_all(next), &inner);
        r = next;
    }
    geometry->start(wave, OUTER, v_all(r), &outer);
    *f = geometry->determinant(wave, &inner, &outer);
    *scale = d_scale(geometry->solutions, d_add(inner.scale, outer.scale));
    scale->v.re += log_lengths;
}
