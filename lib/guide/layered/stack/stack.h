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
};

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
    return stack_radius(stack) > 0 ? stack_radius(stack)
                                   : 1 / larger(magnitude(stack->k) + magnitude(stack->beta), 1e-60);
}

/* Whether it is one uniform core in a background. */
static inline bool stack_is_rod(const struct stack *stack)
{
    return stack->geometry->has_rod && stack->layers == 1 && stack->layer->sheet == 0 &&
           !stack->layer[0].medium.grading && !stack->conductor[INNER] && !stack->conductor[OUTER];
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
