/* A mode of any kind of guide. modeinfo, fields, overlap and track see modes only through this. */
#pragma once

#include "guide/material/material.h"
#include "guide/mode/guide.h"

/* H is multiplied by the impedance of vacuum, so that it has the unit of E. */
enum { E_R, E_PHI, E_Z, H_R, H_PHI, H_Z, FIELD_COMPONENTS };

/*
 * A mode turns as exp(imφ), or stands as the sum of the orders m and −m. With STANDING_X, E_r is even about
 * the x axis, and with STANDING_Y odd. For m = 0 both are the mode itself.
 */
enum pattern { TURNING, STANDING_X, STANDING_Y };

enum mode_family { NO_FAMILY, TE, TM, HE, EH, TEM, MODE_FAMILIES };

extern const char *const family_names[MODE_FAMILIES];

struct mode_name {
    enum mode_family family;
    int radial;        /* from 1 within the family; 0 if it has no rank */
    int scalar_radial; /* the same without the surface waves; 0 if it is like no scalar mode */
    int m;             /* the order in its name, if the guide has none of its own */
};

/* The order l of the scalar wave that the transverse field is most like, or −1 if there is none. */
int scalar_order(enum mode_family family, int m);

/* Integrals over the cross-section. They are NaN unless the field decays, or but for `total`, leaks slowly.
 */
struct power {
    double total, core_fraction, area; /* area is (∫|E|²)² / ∫|E|⁴ */
    double diameter;                   /* Petermann II: 2 sqrt(2 ∫|H_t|² / ∫|∇H_t|²) */
    bool finished;                     /* false if the integrals were given up */
};

#define NO_POWER ((struct power){NAN, NAN, NAN, NAN, true})

/* dβ/dk and d²β/dk², materials included. */
struct dispersion {
    double complex derivative[2];
    double error[2];       /* from rounding and truncation; infinite if the root cannot be followed */
    double table_error[2]; /* in the real part, from the materials' tables */
};

/* The first and second derivatives along some path of a layer's ε, its ε_z and its sheet's conductivity. */
struct rates {
    double complex normal[2], axial[2], sheet[2];
};

/*
 * The materials of a guide's media, where they are known, for their dispersion. A medium with no material
 * keeps its permittivity.
 */
struct guide_materials {
    double wavelength; /* µm; 0 if there are no materials */
    const struct material *layer[MAX_MEDIA], *background;
    const struct material *axial[MAX_MEDIA]; /* of each anisotropic medium's ε_z, the background's included */
    bool core_follows; /* the core was given by a numerical aperture, so it changes with the background */

    /*
     * If a formula uses the frequency or a material, or a medium is anisotropic, `by_formula` is set, and
     * `change` holds every layer's derivatives in s at 1 + s times the frequency. `follows` says which media
     * have such a formula.
     */
    bool by_formula, follows[MAX_MEDIA];
    bool rough; /* a formula has so narrow a resonance nearby that `change` is not to be trusted */
    struct rates change[MAX_MEDIA];
};

/* The same structure at another wavenumber, valid until the next call; NULL if there is none. */
struct tuner {
    const struct function *(*at)(void *context, double k);
    void *context;
    const struct guide_materials *made_of; /* of the structure that was made last */
};

/* What can be asked for. Nothing is spent on the rest. */
enum {
    ASK_FAMILY = 1,
    ASK_RANK = 2,
    ASK_LOSS = 4,
    ASK_GROUP = 8,
    ASK_DISPERSION = 16,
    ASK_POWER = 32,
    ASK_CUTOFF = 64,
    ASK_CUTOFF_WAVELENGTH = 128,
    ASK_RINGS = 256, /* a rank even for a resonance that has no label */
    ASK_HIGHER_DISPERSION = 512,
    ASK_FRACTIONS = 1024,
    ASK_KERR = 2048,
    ASK_BEND = 4096,
    ASK_VOLUME = 8192,
    ASK_SPACING = 16384 /* the free spectral range */
};

struct mode_request {
    unsigned asked;
    const struct guide_materials *made_of; /* with ASK_GROUP or ASK_DISPERSION */
    struct tuner tuner;                    /* with ASK_CUTOFF_WAVELENGTH or ASK_HIGHER_DISPERSION */
    const double *kerr;                    /* with ASK_KERR: n₂ of each of the guide's media, in m²/W */
    double lowest;                         /* the least Re z of the roots that will be named */
};

struct field_table;
struct quantities;

struct mode_type {
    /* Becomes the mode of a simple root. False if its fields cannot be found. */
    bool (*solve)(struct mode *mode, const struct root *root);

    /* Its field at a point, in polar components; and its integrals. */
    void (*field)(struct mode *mode, double x, double y, enum pattern pattern, double complex *field);
    struct power (*power)(struct mode *mode);

    /* How a root moves to nearby frequencies. `orders` is 1 to leave out the second derivative, or else 2. */
    struct dispersion (*dispersion)(struct mode *mode, const struct root *root, int orders);

    /*
     * `place` is the root's among all guided ones, from 1, or 0 if that is not known. False if memory runs
     * out.
     */
    bool (*name)(struct mode *mode, const struct root *root, int place, struct mode_name *name);

    /* Adds the numbers that each kind of guide finds in its own way, such as V, the cutoffs and γ. */
    void (*describe)(struct mode *mode, const struct root *root, struct quantities *q);

    /* False if memory runs out, or the field has too many rings or reaches too far. */
    bool (*tabulate)(struct mode *mode, struct field_table *table);

    void (*free)(struct mode *mode);

    /* Optional: root_is_true(), for a guide that can share its work with the other hooks. */
    bool (*is_root)(struct mode *mode, const struct root *root);
};

/* The first member of what a guide's `mode_new` makes. */
struct mode {
    const struct mode_type *type;
    const struct function *function;
    const struct mode_request *request;

    /* These are set by `solve`. */
    double complex scale; /* a factor in its fields and integrals, which the caller may change */
    double margin;        /* how far outside the guide its field is worth showing, if it is flat */
    double complex (*landmark)[FIELD_COMPONENTS]; /* its field at a few fixed places, without `scale` */
    int landmarks;

    /* These are set by `name`. */
    int place;     /* of the last of the guided modes that were named in order from the first */
    bool unranked; /* its rank was withheld, because the modes above it could not all be found */
};

/*
 * Scales a mode to unit power; or if it has none, its largest |E| at a landmark to 1. Returns "power" or
 * "peak" to say which, or NULL on failure. A turning mode has E_z real or H_z imaginary at that landmark. A
 * standing one has a real transverse E, which is positive nearest the axis.
 */
const char *mode_normalise(struct mode *mode, enum pattern pattern);

/* The time-averaged flux along the axis, ½ Re(E × H*)·z. */
static inline double axial_flux(const double complex *f)
{
    return creal(f[E_R] * conj(f[H_PHI]) - f[E_PHI] * conj(f[H_R])) / 2;
}

static inline double intensity(const double complex *f)
{
    return norm2(f[E_R]) + norm2(f[E_PHI]) + norm2(f[E_Z]);
}

/* (2|E|⁴ + |E·E|²)/3, by which an isotropic medium's Kerr effect acts. It is |E|⁴ for linear polarisation. */
static inline double kerr_density(const double complex *f)
{
    return (2 * intensity(f) * intensity(f) +
            norm2(f[E_R] * f[E_R] + f[E_PHI] * f[E_PHI] + f[E_Z] * f[E_Z])) /
           3;
}

/*
 * The nonlinear coefficient γ = k ∫ n² n₂ kerr_density dA / (2P)² in 1/(W km), for lengths in µm and n₂ in
 * m²/W (Afshar and Monro, Opt. Express 17, 2298, 2009).
 */
static inline double kerr_coefficient(double k, double integral, double power)
{
    return 1e21 * k * integral / (4 * power * power);
}
