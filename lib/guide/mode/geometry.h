/*
 * The geometries, and the traits by which the rest of the code tells them apart. Nothing else asks for one by
 * name, but for the catalogue of functions and winding_modes; tests/check-layers holds to that.
 */
#pragma once

#include <stdbool.h>

struct geometry {
    const char *order_name; /* of its angular order, as an operand; "" if it has none */
    int least_order;        /* the order that a sweep over all of them starts from */
    int first_mode_order;   /* the order of the fundamental mode */
    double order_shift;     /* the order of its Bessel functions, less its own */
    bool flat;              /* its fields depend on x alone, and are exponentials in each medium */
    bool has_substrate; /* its first medium is a half-space, and its layers are given by their thicknesses */
    bool has_axis;      /* its modes carry power along z, and may decay away from that axis */
    bool hybrid;        /* TE and TM fields couple, so there is no operand `pol` */
    bool logarithmic;   /* the background's field has a logarithm of its decay rate */
    bool has_rod;       /* a lone core has a closed form, whose poles are known */
    bool may_be_anisotropic;
    bool of_circles; /* it is made of circles that need not be concentric, and has no angular order */
};

/* Each geometry of layers has a row here, and a file of that name in guide/layered/engine with its field
 * equations. */
/* clang-format off */
#define GEOMETRIES(ROW) \
    /*                      order least first shift flat   substr axis   hybrid log    rod    anisotropic */ \
    ROW(CYLINDER, cylinder, "m",  0,    1,    0,    false, false, true,  true,  true,  true,  true) \
    ROW(SLAB,     slab,     "",   0,    0,    0,    true,  true,  true,  false, false, false, true) \
    ROW(SPHERE,   sphere,   "l",  1,    1,    0.5,  false, false, false, false, false, false, false)
/* clang-format on */

#define GEOMETRY_INDEX(index, ...) index,
enum { GEOMETRIES(GEOMETRY_INDEX) };

extern const struct geometry geometries[];
