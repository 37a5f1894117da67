/*
 * A geometry says which fields may lie at the two ends of a stack, and how they cross a layer. The relation,
 * the fields of a mode and their derivatives follow from that alone. To add one, write a file like
 * cylinder.c.
 */
#ifndef GEOMETRY_H
#define GEOMETRY_H

#include "guide/layered/engine/unknown.h"

/* Solutions of Maxwell's equations at one radius, as their tangential fields: exp(scale) times these. */
struct basis {
    vdual solution[MOST_SOLUTIONS][MOST_TANGENTS];
    vdual scale;
};

/* Radii are in the wave's unit. */
struct geometry {
    int solutions; /* at each end; there are twice as many tangential fields */

    /* The solutions that the first or the last medium allows. The scale's value is needed only with
     * WANT_VALUE. */
    void (*start)(const struct wave *wave, enum side side, vreal r, struct basis *basis);

    /* Carries a basis through medium i, in either direction. In a graded medium `from` is one radius. */
    void (*cross)(const struct wave *wave, int i, vreal from, vreal to, struct basis *basis);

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

extern const struct geometry cylinder PER_ISA(cylinder), slab PER_ISA(slab), sphere PER_ISA(sphere);

static inline const struct geometry *geometry_of(const struct stack *stack)
{
    static const struct geometry *const geometries[] = {
        [CYLINDER] = &cylinder, [SLAB] = &slab, [SPHERE] = &sphere};
    return geometries[stack->geometry];
}

#endif
