/* A structure: a stack of media in some geometry, with one of its parameters unknown. */
#pragma once

#include "guide/mode/guide.h"

#define MAX_V 20000.0 /* such a core has 12,700 modes of one order */

enum side { INNER, OUTER };

struct layer {
    double radius;    /* where it ends */
    double thickness; /* of a slab's film, which a difference of radii would round */
    struct medium medium;
    double complex sheet; /* the conductivity of the interface where it ends, times the impedance of vacuum */
    const struct law *sheet_law; /* NULL, or that as a function of an unknown k */
};

static inline bool has_sheet(const struct layer *layer)
{
    return layer->sheet != 0 || layer->sheet_law;
}

static inline const struct law *layer_law(const struct layer *layer, enum property property)
{
    return property == SHEET ? layer->sheet_law : layer->medium.law[property];
}

static inline void layer_set(struct layer *layer, enum property property, double complex value)
{
    if (property == SHEET)
        layer->sheet = value;
    else
        medium_set(&layer->medium, property, value);
}

/* A slab's first medium is its substrate, which ends at the radius 0. A sphere's m is its l. */
struct stack {
    const struct geometry *geometry;
    enum unknown unknown;
    int target; /* the layer whose ε or μ is the unknown, from 0 */
    int m;
    double complex k, beta;
    double cut; /* radians; for β² only */
    enum polarisation polarisation;
    /* Whether the first and the last medium is a perfect conductor. That has its neighbour's ε and μ. */
    bool conductor[2];

    /*
     * The solver works about the background's branch point. So a slab is turned upside down if the
     * substrate's branch point is the one nearer to the roots. The decay rate on the other side is then on
     * the sheet that starts at `inner_cut`. If the two branch points coincide, it is `inner_sign` times the
     * background's.
     */
    bool turned;
    double inner_cut;
    int inner_sign;

    double bend; /* the radius of a bent slab's top face, where β is measured; 0 if it is straight */

    int layers;
    struct layer layer[MAX_MEDIA]; /* outwards; layer[layers] is the background */
};

static inline const struct layer *stack_background(const struct stack *stack)
{
    return &stack->layer[stack->layers];
}

static inline double stack_radius(const struct stack *stack)
{
    return stack->layer[stack->layers - 1].radius;
}

/* εμ of medium i. */
static inline double complex stack_density(const struct stack *stack, int i)
{
    return medium_density(&stack->layer[i].medium);
}

/* The background's εμ, or 0 beyond a conducting wall. Guided modes have Re β² above k² times this. */
static inline double complex stack_outer_density(const struct stack *stack)
{
    return stack->conductor[OUTER] ? 0 : stack_density(stack, stack->layers);
}

static inline bool stack_is_conductor(const struct stack *stack, int i)
{
    return (i == 0 && stack->conductor[INNER]) || (i == stack->layers && stack->conductor[OUTER]);
}

/* Whether the first medium, like the last, goes on for ever. */
static inline bool stack_has_open_substrate(const struct stack *stack)
{
    return stack->geometry->has_substrate && !stack->conductor[INNER];
}

/* The outer radius, or for a bare interface some length on its scale. */
static inline double stack_length(const struct stack *stack)
{
    double wavenumber = magnitude(stack->k) + magnitude(stack->beta);
    return stack_radius(stack) > 0 ? stack_radius(stack) : wavenumber > 0 ? 1 / larger(wavenumber, 1e-60) : 1;
}

/* One uniform, isotropic cylinder or sphere, with no sheet on it. */
static inline bool stack_is_bare(const struct stack *stack)
{
    const struct layer *core = stack->layer;
    return !stack->geometry->flat && stack->layers == 1 && !core->medium.grading && !has_sheet(core) &&
           !medium_is_anisotropic(&core->medium);
}

/* Whether it is one uniform, isotropic core in a background. */
static inline bool stack_is_rod(const struct stack *stack)
{
    return stack->geometry->has_rod && stack_is_bare(stack) && !stack->conductor[INNER] &&
           !stack->conductor[OUTER];
}

/*
 * Whether no one decay rate describes the field across layer i, so that it is followed in short steps. That
 * is so if the layer is graded or bent, or if its TE and TM parts decay at different rates.
 */
static inline bool stack_is_stepped(const struct stack *stack, int i)
{
    const struct medium *m = &stack->layer[i].medium;
    return m->grading || (stack->bend > 0 && i > 0 && i < stack->layers) ||
           (stack->geometry->hybrid && medium_is_anisotropic(m) && !stack_is_conductor(stack, i));
}

/* How far outwards from r medium i has no kink. */
static inline double stack_smooth_until(const struct stack *stack, int i, double r)
{
    const struct layer *layer = &stack->layer[i];
    double end = layer->medium.grading ? grading_segment(layer->medium.grading, r, true)->to : layer->radius;
    return end > r ? smaller(end, layer->radius) : layer->radius; /* a mirrored grading's ends are rounded */
}

/* In a bent slab, the radius at the height x over that of the top face. Otherwise 1. */
static inline double stack_stretch(const struct stack *stack, double x)
{
    return stack->bend > 0 ? 1 + (x - stack_radius(stack)) / stack->bend : 1;
}

/* The largest Re εμ in medium i, and its largest distance from a given εμ. */
static inline double stack_densest(const struct stack *stack, int i)
{
    return medium_densest(&stack->layer[i].medium);
}

static inline double stack_contrast(const struct stack *stack, int i, double complex density)
{
    return medium_contrast(&stack->layer[i].medium, density);
}

/* The layer with the largest Re εμ; of equals, the outermost. */
int stack_densest_layer(const struct stack *stack);

/* A bound on |decay rate| between two radii of medium i, for this β². It leaves out the term m/r. */
double stack_fastest_rate(const struct stack *stack, int i, double from, double to, double complex beta2);

/* Whether interface i has a sheet that carries a current. On a perfect conductor, E drives none. */
static inline bool stack_sheet_acts(const struct stack *stack, int i)
{
    return has_sheet(&stack->layer[i]) && !stack_is_conductor(stack, i) && !stack_is_conductor(stack, i + 1);
}

/* Whether any sheet acts. */
bool stack_has_sheet(const struct stack *stack);

/* The first hyperbolic layer, or −1. Such a layer gives the stack guided modes without end. */
int stack_hyperbolic_layer(const struct stack *stack);

enum loss stack_loss(const struct stack *stack);

/*
 * Whether medium i's ε, or if `magnetic` its μ, changes with the unknown; and whether the relation divides by
 * it.
 */
bool stack_varies(const struct stack *stack, int i, bool magnetic);
bool stack_divides_by(const struct stack *stack, int i, bool magnetic);

/* Copies the layers in use only. */
void stack_copy(struct stack *to, const struct stack *from);

/* Where medium i's γ vanishes: k²εμ for β², and β/n with Re ≥ 0 for k. In a conductor it is 0. */
double complex stack_branch_of(const struct stack *stack, int i);

static inline double complex stack_branch(const struct stack *stack)
{
    return stack_branch_of(stack, stack->layers);
}

/* log γ in medium i for ε or μ as the unknown: the decaying or outgoing field. */
double complex stack_outgoing(const struct stack *stack, int i);
