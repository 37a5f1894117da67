/*
 * The stack's parameters at a vector register of values of the unknown. Only this file knows which parameter
 * is unknown: a geometry sees them all as numbers with derivatives. Lengths are in a unit that is a power of
 * two near the outer radius, so that squares stay in range.
 */
#pragma once

#include "guide/layered/engine/engine.h"
#include "special/elementary_lanes.h"

struct wave {
    const struct stack *stack;
    const struct path *path;
    unsigned want;
    int m;                     /* |m| */
    double order;              /* of its Bessel functions */
    double length, log_length; /* the unit */
    vdual z, s, k, k2, beta2;

    /*
     * β² = k²·reference + shift, so that γ² = shift − k²(εμ − reference) in each medium. The reference is the
     * background's εμ, which avoids cancellation between similar layers, or beside a good conductor it is
     * zero.
     */
    vdual reference, shift;
    bool fixed; /* k and the media are the same in every lane, and these two stand for k2 and reference */
    double complex fixed_k2, fixed_reference;

    /* The background's γ², γ on the sheet in use, and d log γ², which is finite where γ underflows. */
    vdual outer_decay2;
    vcomplex outer_decay, outer_rate;
    bool has_log; /* otherwise γ is on the principal sheet of the logarithm, and has not underflowed */
    vcomplex log_decay;

    vdual inner_decay; /* γ in a slab's open substrate */
};

struct vmedium {
    vdual eps, mu;
    vdual decay2; /* γ² = β² − k²εμ */
    bool anisotropic;
    vdual eps_z, ratio; /* ε_z and ε_z/ε; these are set only if it is anisotropic */
};

/* Derivatives are in x, or in the lanes where s has the derivative 1, along the path. */
void wave_at(struct wave *wave, const struct query *query, vcomplex x, vdual s) PER_ISA(wave_at);
void wave_medium(const struct wave *wave, int i, struct vmedium *medium) PER_ISA(wave_medium);

/* The same, but a graded medium's ε and ε_z are those just inside each lane's radius, with no derivatives. */
void wave_medium_at(const struct wave *wave, int i, vreal r, struct vmedium *medium) PER_ISA(wave_medium_at);

/* The conductivity of the sheet at the end of medium i. */
vdual wave_sheet(const struct wave *wave, int i) PER_ISA(wave_sheet);

VECTOR vdual axial_permittivity(const struct vmedium *medium)
{
    return medium->anisotropic ? medium->eps_z : medium->eps;
}

/* q², the squared decay rate of a wave that has E_z. */
VECTOR vdual axial_decay2(const struct vmedium *medium)
{
    return medium->anisotropic ? d_mul(medium->ratio, medium->decay2) : medium->decay2;
}

/* A relation that is a TE factor times a TM factor, or the one of them that the stack keeps to. */
VECTOR vdual chosen_factors(const struct wave *wave, vdual te, vdual tm)
{
    enum polarisation only = wave->stack->polarisation;
    return only == ONLY_TE ? te : only == ONLY_TM ? tm : d_mul(te, tm);
}
