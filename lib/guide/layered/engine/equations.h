/*
 * A geometry's field equations: which fields may lie at the two ends of a stack, and how they cross a layer
 * and an interface. The relation, the fields of a mode and their derivatives follow from that alone.
 */
#pragma once

#include "guide/layered/engine/unknown.h"

/* Solutions of Maxwell's equations at one radius, as their tangential fields: exp(scale) times these. */
struct basis {
    vdual solution[MOST_SOLUTIONS][MOST_TANGENTS];
    vdual scale;
};

/* Radii are in the wave's unit. */
struct equations {
    int solutions; /* at each end; there are twice as many tangential fields */

    /*
     * The solutions that the first or the last medium allows. The scale's value is needed only with
     * WANT_VALUE.
     */
    void (*start)(const struct wave *wave, enum side side, vreal r, struct basis *basis);

    /* Carries a basis through medium i, in either direction. If the medium is stepped, `from` is one radius.
     */
    void (*cross)(const struct wave *wave, int i, vreal from, vreal to, struct basis *basis);

    /* Carries one outwards through an interface that has a conducting sheet, where the tangential H jumps. */
    void (*pass)(const struct wave *wave, double r, vdual sheet, struct basis *basis);

    /* Zero if the inner and the outer solutions have a field in common. */
    vdual (*determinant)(const struct wave *wave, const struct basis *inner, const struct basis *outer);

    /* Factors that turn the squares of the tangential fields into those of E and H, given a size for β². */
    void (*weigh)(vreal beta2, double r, vreal *weight);

    /* All six components in medium i, from the tangential ones. */
    void (*field)(const struct wave *wave, int i, vreal r, double complex beta, const vdual *tangent,
                  vcomplex *field);

    /* Optional: a quicker or better relation for one uniform layer. */
    void (*one_layer)(const struct wave *wave, vdual *f, vdual *scale);
};

#define DECLARE(index, file, ...) extern const struct equations file PER_ISA(file);
GEOMETRIES(DECLARE)

static inline const struct equations *equations_of(const struct stack *stack)
{
#define ADDRESS(index, file, ...) &(file),
    static const struct equations *const all[] = {GEOMETRIES(ADDRESS)};
    return all[stack->geometry - geometries];
}

/*
 * Takes a basis across the interface at the end of medium i: outwards if `way` is 1, and inwards if it is −1.
 */
static inline void pass_interface(const struct wave *wave, int i, double way, struct basis *basis)
{
    const struct layer *layer = &wave->stack->layer[i];
    if (has_sheet(layer))
        equations_of(wave->stack)
            ->pass(wave, layer->radius / wave->length, d_scale(way, wave_sheet(wave, i)), basis);
}
