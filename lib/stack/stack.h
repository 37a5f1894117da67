/* A structure: a stack of media in some geometry, with one of its parameters unknown. */
#ifndef STACK_H
#define STACK_H

#include "stack/grading.h"

#define MAX_LAYERS 200
#define MAX_ORDER 20000
#define MAX_V 20000.0 /* such a core has 12,700 modes of one order */

enum geometry_name { CYLINDER };

enum unknown { BETA_SQUARED, PERMITTIVITY, WAVENUMBER, PERMEABILITY };

/* Where the two separate, as in a fiber with m = 0, a relation may keep to one. */
enum polarisation { BOTH_POLARISATIONS, ONLY_TE, ONLY_TM };

struct layer {
    double radius; /* where it ends */
    double complex eps, mu;
    const struct grading *grading; /* NULL if it is uniform; otherwise `eps` is the value where it begins */
};

struct stack {
    enum geometry_name geometry;
    enum unknown unknown;
    int target; /* the layer whose ε or μ is the unknown, from 0 */
    int m;
    double complex k, beta;
    double cut; /* radians; for β² only */
    enum polarisation polarisation;
    int layers;
    struct layer layer[MAX_LAYERS + 1]; /* outwards; layer[layers] is the background */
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
    return stack->layer[i].eps * stack->layer[i].mu;
}

/* Whether it is one uniform core in a background. */
static inline bool stack_is_rod(const struct stack *stack)
{
    return stack->layers == 1 && !stack->layer[0].grading;
}

/* The largest Re εμ in medium i, and its largest distance from a given εμ. */
double stack_densest(const struct stack *stack, int i);
double stack_contrast(const struct stack *stack, int i, double complex density);

/* The layer with the largest Re εμ; of equals, the outermost. */
int stack_densest_layer(const struct stack *stack);

enum loss { LOSSLESS, PASSIVE, ACTIVE };
enum loss stack_loss(const struct stack *stack);

/* Copies the layers in use only. */
void stack_copy(struct stack *to, const struct stack *from);

/* Where the background's γ vanishes: k²εμ for β², and β/n with Re ≥ 0 for k. */
double complex stack_branch(const struct stack *stack);

/* log γ in the background for ε or μ as the unknown: the decaying or outgoing field. */
double complex stack_outgoing(const struct stack *stack);

/* Refuses a stack that is impossible or past our limits. */
bool stack_check(const struct stack *stack, struct complaint *complaint);

/* Refuses a search for all guided modes if there would be too many. */
bool stack_check_guided(const struct stack *stack, struct complaint *complaint);

/* The |z| beyond which the Bessel functions are past our limit; and a refusal of a region that reaches so
 * far. */
double stack_farthest(const struct stack *stack);
bool stack_check_reach(const struct stack *stack, double reach, struct complaint *complaint);

#endif
