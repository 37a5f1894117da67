/* What the programs know of any guide or resonator, whatever its kind. */
#pragma once

#include "guide/medium/medium.h"
#include "guide/mode/cubature.h"
#include "guide/mode/geometry.h"
#include "roots/function/root.h"

#define MAX_ORDER 20000
#define MOST_MEDIA 1024 /* in a guide of any kind */
_Static_assert(MOST_MEDIA >= MAX_MEDIA, "a stack is a guide");

enum unknown { BETA_SQUARED, PERMITTIVITY, WAVENUMBER, PERMEABILITY };

/* Where the two separate, as in a fiber with m = 0, a relation may keep to one. */
enum polarisation { BOTH_POLARISATIONS, ONLY_TE, ONLY_TM };

struct mode;
struct mode_request;

/* What all guides of one kind share. */
struct guide_type {
    /* Room for one mode at a time; see mode.h. The request must outlive it. NULL if memory runs out. */
    struct mode *(*mode_new)(const struct function *function, const struct mode_request *request);

    /* Each interface from index 0, outer ones first if they are not concentric; false after the last. In a
     * slab its radius is its x. */
    bool (*interface)(const struct function *function, int index, struct outline *out);

    /* εμ at the point x + iy. It is NaN in a medium that is the unknown, and infinite in a perfect conductor.
     */
    double complex (*density)(const struct function *function, double complex point);

    /* A new function that has the roots of one polarisation only, if the guide has an angular order. */
    struct function *(*factor)(const struct function *function, enum polarisation only);
};

struct guide {
    const struct guide_type *type;
    const struct geometry *geometry;
    enum unknown unknown;
    double complex k; /* unless it is the unknown */
    int m;            /* the angular order, or 0 if there is none */
    enum polarisation polarisation;
    enum loss loss;
    double radius; /* of the outermost interface */
    int media; /* as the user gave them: from the core or the substrate outwards, with the background last */
};

/* NULL for a formula, a plugin or a callback. */
static inline struct guide *guide_of(const struct function *function)
{
    return function->owner;
}

static inline bool is_of_beta(const struct function *function)
{
    return guide_of(function) && guide_of(function)->unknown == BETA_SQUARED;
}
