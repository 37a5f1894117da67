/* A fiber of concentric layers, and bounds on where its guided modes can be. */
#ifndef FIBER_H
#define FIBER_H

#include "function/relation.h"

#define MAX_LAYERS 200
#define MAX_ORDER 20000
#define MAX_V 20000.0 /* such a core has 12,700 modes of one order */

struct layer {
    double radius;
    double complex eps, mu;
};

enum unknown { BETA_SQUARED, CORE_PERMITTIVITY, WAVENUMBER };

struct fiber {
    enum unknown unknown;
    int m;
    double complex k, beta;
    double cut; /* radians; for β² only */
    int layers;
    struct layer layer[MAX_LAYERS + 1]; /* outwards; layer[layers] is the background */
};

/* Copies the layers in use only. */
void fiber_copy(struct fiber *to, const struct fiber *from);

/* Reads a, eps_c and mu_c, or else a1, eps1, mu1 and so on, and whichever of the other parameters are there.
 */
bool fiber_read(struct fiber *fiber, enum unknown unknown, const struct values *values,
                struct complaint *complaint);

/* Refuses a fiber that is impossible or past our limits. */
bool fiber_check(const struct fiber *fiber, struct complaint *complaint);

/* Refuses a region that reaches out to this |z|, if the Bessel functions there are past our limit. */
bool fiber_check_reach(const struct fiber *fiber, double reach, struct complaint *complaint);

/* Fills in the branch point and the bounds of a function of β². */
void fiber_describe(const struct fiber *fiber, struct function *function);

/* log|w²| below which the cladding field has its limiting form, for a core with this |V²|. */
double fiber_near(const struct fiber *fiber, double V2);

/* No order above this has a guided mode. It may be infinite. */
double fiber_highest_order(const struct fiber *fiber);

/* The function of β² for a fiber of one layer, and of any number. NULL if memory runs out. */
struct function *fiber_beta_function(const struct fiber *fiber);
struct function *layered_beta_function(const struct fiber *fiber);

static inline struct function *modes_function(const struct fiber *fiber)
{
    return fiber->layers == 1 ? fiber_beta_function(fiber) : layered_beta_function(fiber);
}

/* For a function of ε_c: no root lies left of the first pole and farther than this from it. */
double fiber_eps_reach(const struct fiber *fiber);

/* log w in the cladding for real or complex k and β: the decaying or outgoing field. */
double complex fiber_outgoing(const struct fiber *fiber);

/* For a function of k: β/n_b, with Re ≥ 0. */
double complex fiber_k_branch(const struct fiber *fiber);

/* The `rounding` of a function of k or ε. */
double fiber_rounding(const struct function *function, const struct chart *chart, double complex x);

/* Whether medium i is so dense and so lossy, or so metallic, that fields only graze it. */
bool fiber_is_wall(const struct fiber *fiber, int i);

/* Refuses a search for all guided modes if there would be too many. */
bool fiber_check_guided(const struct fiber *fiber, struct complaint *complaint);

/* log w for a function of k, at k = branch + exp(t). */
double complex fiber_k_log_w(const struct fiber *fiber, double complex t);

#endif
