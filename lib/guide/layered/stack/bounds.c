/* Where guided modes can be, from the relation's limits at large and small w. interface.c has the first. */
#include "guide/layered/stack/bounds.h"

#include "guide/layered/stack/bend.h"
#include "guide/layered/stack/interface.h"
#include "guide/layered/stack/sheet_bounds.h"
#include "guide/layered/stack/slab.h"
#include "roots/domain/domains.h"
#include "special/bessel.h"

#include <stdlib.h>

/* How many times farther out than the estimate we search. The cost grows only as its logarithm. */
#define SAFETY 4.0

/*
 * Among dielectrics a mode's n_eff² is a weighted mean of their ε, less a term for its curvature. So it is no
 * farther from the background's ε than they are. This is how many times farther out we search.
 */
#define DIELECTRIC_SAFETY 3.0

/*
 * At w² = exp(−55) the terms dropped at small w are 1e-24, smaller than any distance from cutoff in doubles.
 */
#define NEAR_LOG_W2 (-55.0)

/*
 * A medium counts as a wall if its |εμ| is this many times that of the least dense medium. Below that,
 * treating it as ordinary costs at most three digits.
 */
#define WALL_CONTRAST 1e3

/*
 * The modes of one layer lie along a line that runs leftwards from its k²εμ. If that line passes the branch
 * point at more than this distance, in 1/a², a logarithmic sector's margin would hold a hundred roots that
 * nobody asked for.
 */
#define FAR_CHAIN 1e6

#define CLEAR 0.9 /* a medium with a lower medium_clarity may act as a metal */

#define GRADED_ROUNDINGS 4

/* log|w²| below which the background's field has its limiting form, for a core with this |V²|. */
static double near_limit(const struct stack *stack, double V2)
{
    const struct medium *outside = &stack_background(stack)->medium;
    double contrast = 1;
    for (int i = 0; i < 2 * stack->layers; i++)
        contrast =
            larger(medium_size(&stack->layer[i / 2].medium, i % 2) / medium_size(outside, i % 2), contrast);
    for (int i = 0; i < stack->layers; i++)
        contrast = larger(pow(sheet_weakness(stack, i), 2), contrast);
    /* A flat stack's relation goes as w, where a curved one's goes as w². */
    return (stack->geometry->flat ? 2 : 1) * (NEAR_LOG_W2 + log((V2 > 0 ? smaller(V2, 1) : 1) / contrast));
}

static double innermost(const struct stack *stack)
{
    return stack->geometry->has_substrate ? stack_length(stack) : stack->layer[0].radius;
}

double stack_lightest_density(const struct stack *stack)
{
    double lightest = INFINITY;
    for (int i = 0; i <= stack->layers; i++)
        lightest = smaller(magnitude(stack_density(stack, i)), lightest);
    return larger(lightest, 1);
}

/* Whether medium i is so dense and so lossy, or so metallic, that fields only graze it. */
static bool is_wall(const struct stack *stack, int i)
{
    double complex own = stack_density(stack, i);
    return !stack->layer[i].medium.grading && magnitude(own) > WALL_CONTRAST &&
           magnitude(own) > WALL_CONTRAST * stack_lightest_density(stack) &&
           (i == stack->layers || (i == 0 && stack->geometry->has_substrate) ||
            creal(own) < CLEAR * magnitude(own));
}

/*
 * Sets the span, and how far the logarithmic sector goes. Rounding in a wall's γ² changes its impedance by a
 * rounding only, so a wall adds no more to the span than the other media do. If the background is a wall,
 * their k²εμ is measured from zero and not from the branch point.
 */
static void describe_scales(const struct stack *stack, struct function *function)
{
    double k2 = norm2(stack->k), lightest = stack_lightest_density(stack), a = stack_length(stack);
    double complex background = stack_outer_density(stack);
    function->domain.unfolding.remote = is_wall(stack, stack->layers) && !stack->conductor[OUTER];
    function->span = 0;
    function->domain.unfolding.sector = log(function->domain.half_plane.reach);
    for (int i = 0; i < stack->layers; i++) {
        double complex apart = k2 * (stack_density(stack, i) - background);
        bool wall = is_wall(stack, i);
        double own = wall                                ? k2 * lightest
                     : function->domain.unfolding.remote ? k2 * magnitude(stack_density(stack, i))
                                                         : magnitude(apart);
        const struct grading *grading = stack->layer[i].medium.grading;
        if (grading) /* its series works with ε and β² themselves, and gathers roundings */
            own = (GRADED_ROUNDINGS + grading->blur / (4 * DBL_EPSILON)) * k2 * stack_contrast(stack, i, 0);
        function->span = larger(own, function->span);
        if ((function->domain.unfolding.remote && !wall) || fabs(cimag(apart)) * a * a > FAR_CHAIN)
            function->domain.unfolding.sector =
                smaller(log(magnitude(apart) / 2), function->domain.unfolding.sector);
    }
}

/*
 * Whether every medium is an isotropic dielectric with little loss, so that no interface binds a surface
 * wave.
 */
static bool is_plain_dielectric(const struct stack *stack)
{
    for (const struct layer *layer = stack->layer; layer <= stack_background(stack); layer++)
        if (has_sheet(layer) || !medium_is_plain(&layer->medium))
            return false;
    return !stack->conductor[INNER] && !stack->conductor[OUTER];
}

static void describe_for_beta(const struct stack *stack, struct function *function)
{
    double m = abs(stack->m), decay = 0, span = 0, spread = 1, resonance = 1, thinnest = INFINITY,
           a = stack_length(stack);
    for (int i = 0; i < stack->layers; i++) {
        const struct layer *layer = &stack->layer[i];
        struct interface f = interface_at(stack, i);
        double w = 1 + m + sqrt(f.V2 * f.resonance) + f.resonance + sqrt(m * sqrt(f.coupling));
        if (stack->geometry->flat) /* a flat interface binds a wave only by its contrast */
            decay = larger(sqrt(f.V2 * f.resonance) / a + 1 / a, decay);
        else
            decay = larger(w / layer->radius, decay);
        decay = larger(sheet_decay_rate(stack, i), decay);
        spread = larger(axial_spread(&layer->medium), larger(axial_spread(&layer[1].medium), spread));
        span = larger(norm2(stack->k) * stack_contrast(stack, i, stack_outer_density(stack)), span);
        resonance = larger(f.resonance, resonance);
        if (i > 0)
            thinnest = smaller(layer->radius - layer[-1].radius, thinnest);
    }
    /* Two interfaces a distance d apart share a plasmon while exp(−decay·d)·resonance exceeds 1. */
    if (resonance > 1)
        decay = larger(log(resonance) / thinnest, decay);

    function->domain.cut = (struct cut){!stack->conductor[OUTER], stack_branch(stack), stack->cut};
    function->domain.half_plane.paired = !stack->polarisation;
    function->offset_rounding = stack->conductor[OUTER] ? 0 : resonance - 1;
    function->domain.unfolding.tail = m == 1 && (span > 0 || stack_has_sheet(stack));
    function->domain.log_scale = -2 * log(a);
    function->domain.unfolding.near =
        function->domain.log_scale + near_limit(stack, span * innermost(stack) * innermost(stack));
    if (is_plain_dielectric(stack))
        function->domain.half_plane.reach = DIELECTRIC_SAFETY * span + 1 / (a * a);
    else if (stack_hyperbolic_layer(stack) < 0)
        function->domain.half_plane.reach = SAFETY * SAFETY * spread * larger(decay * decay, span);
    function->real_on_axis = stack_loss(stack) == LOSSLESS && cimag(stack->k) == 0 &&
                             !stack_has_sheet(stack) && !stack_has_open_substrate(stack);
    function->domain.unfolding.horizon = INFINITY;
    /*
     * Where β is far above k the fields are nearly static, and crossing a layer cancels their leading terms.
     * Those couple E_z to H_z by m/r, so however large β is, the loss is a factor of about (m/knr)².
     */
    if (stack->geometry->hybrid && stack->layers > 1) {
        function->cancels_from = norm2(stack->k) * stack_lightest_density(stack);
        function->most_cancellation = pow(SAFETY * m / innermost(stack), 2) / function->cancels_from;
    }
    describe_scales(stack, function);
}

static double densest_contrast(const struct stack *stack, double complex background)
{
    double contrast = 0;
    for (int i = 0; i < stack->layers; i++)
        contrast = larger(stack_contrast(stack, i, background), contrast);
    return contrast;
}

/*
 * Inside a wall k = 0 is an ordinary point, but it is treated as the branch point that it is in open space.
 */
static void describe_for_k(const struct stack *stack, struct function *function)
{
    double complex b = stack_branch(stack), background = stack_density(stack, stack->layers);
    double a = stack_length(stack), an2 = a * a * magnitude(background);
    double V2 = norm2(b * innermost(stack)) * densest_contrast(stack, background);
    function->domain.cut = (struct cut){true, b, -PI / 2};
    function->span =
        stack->conductor[OUTER] ? magnitude(stack->beta) / sqrt(stack_lightest_density(stack)) : magnitude(b);
    function->domain.unfolding.right_half = true;
    function->domain.unfolding.tail = (V2 > 0 || (b != 0 && stack_has_sheet(stack))) && abs(stack->m) == 1;
    function->domain.log_scale = b == 0 ? -log(an2) / 2 : -log(2 * an2 * magnitude(b));
    function->domain.unfolding.near = function->domain.log_scale + near_limit(stack, V2);
    if (b == 0) /* no resonance is that slow, and with β the relation is only noisy there */
        function->domain.unfolding.near =
            stack->beta != 0 ? log(1e-5 * magnitude(stack->beta) / sqrt(1 + densest_contrast(stack, 0)))
                             : larger(function->domain.unfolding.near, function->domain.log_scale - 60);
    function->domain.unfolding.horizon = b == 0 ? INFINITY : log(magnitude(b));
}

/* With a layer's ε or μ as the unknown, the background's field is a constant. */
static void describe_for_medium(const struct stack *stack, struct function *function)
{
    const struct layer *layer = &stack->layer[stack->target];
    double complex beta2 = stack->beta * stack->beta, k2 = stack->k * stack->k;
    function->span = magnitude(beta2 / (k2 * medium_normal(&layer->medium, stack->unknown == PERMITTIVITY)));
    if (stack->geometry->logarithmic && !stack->conductor[OUTER] &&
        magnitude(beta2 - k2 * stack_density(stack, stack->layers)) <= 4 * DBL_EPSILON * magnitude(beta2))
        function->why_unsolvable = "beta is on the light line where the relation is singular";
}

void stack_describe(const struct stack *stack, struct function *function)
{
    if (stack->bend > 0) {
        bend_describe(stack, function);
        return;
    }
    if (stack->unknown == BETA_SQUARED)
        describe_for_beta(stack, function);
    else if (stack->unknown == WAVENUMBER)
        describe_for_k(stack, function);
    else
        describe_for_medium(stack, function);
    if (stack_has_open_substrate(stack) && function->domain.cut.exists)
        slab_describe_second_cut(stack, function);
    function->domain.type = function->domain.second.exists ? &two_square_roots_domain
                            : function->domain.cut.exists  ? &branch_point_domain
                                                           : &plain_domain;
}

/*
 * Far left of the first pole, y = sqrt(−U) is large and P ≈ 1/y. The relation's factor in ε then vanishes
 * near y = (ka)²με_b Q, and its factor in μ near y = w. P and Q are the ratios of Bessel functions in the
 * core and outside it.
 */
double stack_plasmon_reach(const struct stack *stack)
{
    bool own =
        stack->unknown == PERMEABILITY; /* the two problems are dual: below, "ε" is the unknown's kind */
    const struct layer *core = stack->layer;
    const struct medium *in = &core->medium, *out = &core[1].medium;
    double complex log_w = stack_outgoing(stack, 1) + log(core->radius), w = cexp(log_w);
    double complex ratio = bessel_k_pair(stack->m ? abs(stack->m) : 1, w, log_w).ratio;
    double m = abs(stack->m), slope = norm2(stack->k * core->radius) * medium_size(in, !own);
    double Q = magnitude(stack->m ? ratio : reciprocal(w * w * ratio)), eps_b = medium_size(out, own);
    double mu = 1 + magnitude(medium_normal(in, !own) / medium_normal(out, !own));
    double y = 4 * ((1 + m + magnitude(w)) * mu + 2 * slope * eps_b * Q);
    return (y * y + norm2(stack->beta * core->radius)) / slope + 8 * eps_b * (1 + (m + 1) * Q);
}

bool stack_cannot_guide(const struct stack *stack)
{
    for (int i = 0; i < stack->layers; i++)
        if (stack_densest(stack, i) > creal(stack_density(stack, stack->layers)) ||
            medium_clarity(&stack->layer[i].medium) < CLEAR || has_sheet(&stack->layer[i]))
            return false; /* a metal or a sheet may bind a surface wave */
    return !stack->conductor[OUTER] && medium_clarity(&stack_background(stack)->medium) > 0;
}
