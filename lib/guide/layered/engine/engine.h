/*
 * The engine works out a stack's relation and fields. Every file in this folder works on a vector register of
 * points, and is compiled once for each instruction set; a `struct engine` is one such build.
 */
#pragma once

#include "guide/layered/stack/stack.h"
#include "guide/mode/mode.h"
#include "special/dual.h"

/*
 * A path through the stack's parameters, for derivatives along it: k(s) = k + s·k′, β² and each medium's μ
 * likewise, and ε(s) = ε + s·ε′ + s²ε″/2, as are ε_z and each sheet's conductivity. The members are the
 * primed rates.
 */
struct path {
    double complex k, beta2, magnetic[MAX_MEDIA];
    struct rates rate[MAX_MEDIA];
};

/* A point of a chart and of a path. For β², a chart that is centred on the branch point moves with it. */
struct place {
    double complex x;
    double s;
    bool along; /* derivatives are in s, not in x */
};

struct query {
    const struct stack *stack;
    const struct chart *chart;
    const struct path *path; /* NULL if every s is 0 */
    unsigned want;
};

/*
 * The relation is F = f·exp(scale). In a metal the scale changes ten million times faster than f, so along a
 * path the scale is kept apart, and f alone says how a root moves. The scale's value is complete only with
 * WANT_VALUE.
 */
struct relation_value {
    struct dual f, scale, beta2;
};

#define MOST_SOLUTIONS 2
#define MOST_TANGENTS (2 * MOST_SOLUTIONS)

/* A mode's tangential fields just outside one radius: exp(log_size) times these. */
struct station {
    double radius;
    int medium; /* the one just outside */
    double complex tangent[MOST_TANGENTS], log_size;
};

#define ROD_DEGREE 60 /* enough for |u| up to 30 */

/* A step-index fiber's mode in the closed form of rough_rod.c. */
struct rough_rod {
    double complex U, per_U, log_size;
    double complex amplitude[2][2][3];   /* in each medium, of E and H, for the orders m − 1, m and m + 1 */
    double complex term[ROD_DEGREE + 2]; /* of the polynomial for j_m */
    int degree;
};

/* The fields of one root. Start from zero; it can then be opened again and again. */
struct layered_mode {
    struct stack stack; /* with the root filled in, whichever unknown it was */
    struct chart chart;
    double complex x;
    double complex gamma[MAX_MEDIA]; /* the decay rate in each medium, or if that varies, its largest size */
    double
        extent[2]; /* of a bent slab's field: the heights below and above the films at which it is cut off */
    double complex log_gamma; /* of the background, on the root's sheet */

    double complex interface[MAX_MEDIA][FIELD_COMPONENTS]; /* the field just inside each, without `scale` */

    bool is_rough_rod; /* then `rod` holds the fields, and there are no stations */
    struct rough_rod rod;

    struct station *station; /* outwards */
    size_t stations, capacity;
    size_t joint; /* the station at which the fields from the two ends were matched */
    struct {
        double complex share[MOST_SOLUTIONS], log_size;
    } end[2];             /* how much of each solution the mode has, at each end */
    double complex scale; /* a factor in every field */
};

/* Sums over the cross-section. Start from {0}. */
struct integrals {
    double flux, flux_size;      /* along the axis, and the sum of its terms' sizes */
    double square, fourth;       /* |E|² and |E|⁴ */
    double handedness;           /* Im(E_z* H_z) */
    double transverse, gradient; /* |H_t|², and |∇H_t|² within the media */
    double absorbed;             /* the power lost per length */
    double reactive, imbalance; /* Im of the complex flux; `absorbed` with the terms in E_z and H_t negated */
};

struct engine {
    void (*evaluate)(const struct query *query, size_t n, const double complex *x, struct sample *out);
    void (*relation)(const struct query *query, size_t n, const struct place *places,
                     struct relation_value *out);

    /* Given the mode's stack, chart and x, fills in the rest. False if that fails. */
    bool (*solve)(struct layered_mode *mode);

    /*
     * The same for a rod's root in β², with this β² − k²ε_bμ_b, whose field decays. It is quicker, has ten
     * digits, and leaves out log_gamma. False if the rod is too large or too small for that.
     */
    bool (*solve_rod)(struct layered_mode *mode, double complex offset);

    /* The field at n radii and φ = 0, as the formula of one medium has it. */
    void (*sample)(const struct layered_mode *mode, int medium, size_t n, const double *r,
                   double complex (*field)[FIELD_COMPONENTS]);

    /* Adds those samples, each times an area, to the sums. */
    void (*integrate)(const struct layered_mode *mode, int medium, size_t n, const double *r,
                      const double *area, struct integrals *sums);
};

extern const struct engine engine_portable, engine_avx2, engine_avx512;
