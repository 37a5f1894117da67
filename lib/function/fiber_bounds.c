/*
 * Where guided modes can be, from the relation's limits at large and small w. At an interface and large w,
 *
 *     ε_c I'_m/(y I_m) − ε_b K'_m/(w K_m)  →  (ε_c + ε_b)/w + (ε_b − ε_c)/(2w²) + ε_c V²/(2w³) + …
 *
 * and likewise for μ, so no root lies where the first term outweighs the others.
 */
#include "function/fiber.h"

#include <stdlib.h>

/* How many times farther out than the estimate we search. The cost grows only as its logarithm. */
#define SAFETY 4.0

/* At w² = exp(−55) the terms dropped at small w are 1e-24, smaller than any distance from cutoff in doubles.
 */
#define NEAR_LOG_W2 (-55.0)

/* A wall's |εμ| is this many times that of the lightest medium. Below it, at most three digits are at stake.
 */
#define WALL_CONTRAST 1e3

/*
 * A medium's roots run leftwards from its k²εμ. If that line passes the branch point at more than this, in
 * 1/a², the margin of a sector would hold a hundred roots that nobody asked for.
 */
#define FAR_CHAIN 1e6

struct interface {
    double V2;        /* |V²| across it */
    double resonance; /* (|ε| + |ε'|)/|ε + ε'| or the same for μ, whichever is larger: 1 for dielectrics */
    double surface;   /* |w²| of a surface wave on a flat interface */
    double coupling; /* |w⁴|/m² at which the term that couples ε and μ matters */
    bool balanced;   /* ε + ε' or μ + μ' is exactly zero */
};

static struct interface interface_at(const struct fiber *fiber, int i)
{
    const struct layer *in = &fiber->layer[i], *out = in + 1;
    double contrast = magnitude(in->eps * in->mu - out->eps * out->mu);
    struct interface f = {.V2 = norm2(fiber->k * in->radius) * contrast, .resonance = 1};
    double complex pairs[2][2] = {{in->eps, out->eps}, {in->mu, out->mu}};
    f.coupling = f.V2 * contrast;
    for (int p = 0; p < 2; p++) {
        double size = magnitude(pairs[p][0]) + magnitude(pairs[p][1]);
        double sum = magnitude(pairs[p][0] + pairs[p][1]);
        if (sum == 0) { /* the second term leads instead, and the third overtakes it below w = V² */
            f.balanced = true;
            sum = size / (1 + f.V2);
        }
        f.resonance = larger(size / sum, f.resonance);
        f.surface = larger(f.V2 * norm2(pairs[p][1]) / (size * sum), f.surface);
        f.coupling /= sum;
    }
    return f;
}

double fiber_near(const struct fiber *fiber, double V2)
{
    const struct layer *outside = &fiber->layer[fiber->layers];
    double contrast = 1;
    for (const struct layer *layer = fiber->layer; layer < outside; layer++) {
        contrast = larger(magnitude(layer->eps) / magnitude(outside->eps), contrast);
        contrast = larger(magnitude(layer->mu) / magnitude(outside->mu), contrast);
    }
    return NEAR_LOG_W2 + log((V2 > 0 ? smaller(V2, 1) : 1) / contrast);
}

static double complex density(const struct fiber *fiber, int i)
{
    return fiber->layer[i].eps * fiber->layer[i].mu;
}

static double lightest_density(const struct fiber *fiber)
{
    double lightest = INFINITY;
    for (int i = 0; i <= fiber->layers; i++)
        lightest = smaller(magnitude(density(fiber, i)), lightest);
    return larger(lightest, 1);
}

bool fiber_is_wall(const struct fiber *fiber, int i)
{
    double complex own = density(fiber, i);
    return magnitude(own) > WALL_CONTRAST && magnitude(own) > WALL_CONTRAST * lightest_density(fiber) &&
           (i == fiber->layers || creal(own) < 0.9 * magnitude(own));
}

/*
 * Rounding in a wall's γ² changes its impedance by a rounding only, so it counts for no more than the other
 * media. If the background is a wall, those are measured from zero.
 */
static void describe_scales(const struct fiber *fiber, struct function *function)
{
    double k2 = norm2(fiber->k), lightest = lightest_density(fiber),
           a = fiber->layer[fiber->layers - 1].radius;
    double complex background = density(fiber, fiber->layers);
    function->remote = fiber_is_wall(fiber, fiber->layers);
    function->span = 0;
    function->sector = function->far;
    for (int i = 0; i < fiber->layers; i++) {
        double complex apart = k2 * (density(fiber, i) - background);
        bool wall = fiber_is_wall(fiber, i);
        double own = wall               ? k2 * lightest
                     : function->remote ? k2 * magnitude(density(fiber, i))
                                        : magnitude(apart);
        function->span = larger(own, function->span);
        if ((function->remote && !wall) || fabs(cimag(apart)) * a * a > FAR_CHAIN)
            function->sector = smaller(log(magnitude(apart) / 2), function->sector);
    }
}

void fiber_describe(const struct fiber *fiber, struct function *function)
{
    const struct layer *outside = &fiber->layer[fiber->layers];
    double m = abs(fiber->m), decay = 0, span = 0, resonance = 1, thinnest = INFINITY;
    double a = outside[-1].radius;
    for (int i = 0; i < fiber->layers; i++) {
        const struct layer *layer = &fiber->layer[i];
        struct interface f = interface_at(fiber, i);
        double w = 1 + m + sqrt(f.V2 * f.resonance) + f.resonance + sqrt(m * sqrt(f.coupling));
        decay = larger(w / layer->radius, decay);
        span = larger(norm2(fiber->k) * magnitude(layer->eps * layer->mu - outside->eps * outside->mu), span);
        resonance = larger(f.resonance, resonance);
        if (i > 0)
            thinnest = smaller(layer->radius - layer[-1].radius, thinnest);
    }
    /* Two interfaces a distance d apart share a plasmon while exp(−decay·d)·resonance exceeds 1. */
    if (resonance > 1)
        decay = larger(log(resonance) / thinnest, decay);

    function->has_branch = function->unfolds = function->pole_free = function->has_slope = true;
    function->branch = fiber->k * fiber->k * (outside->eps * outside->mu);
    function->cut = fiber->cut;
    function->resonance = resonance - 1;
    function->tail = m == 1 && span > 0;
    function->unit = -2 * log(a);
    function->near =
        function->unit + fiber_near(fiber, span * fiber->layer[0].radius * fiber->layer[0].radius);
    function->far = log(SAFETY * SAFETY * larger(decay * decay, span));
    function->horizon = INFINITY;
    describe_scales(fiber, function);
}

double fiber_highest_order(const struct fiber *fiber)
{
    const struct layer *outside = &fiber->layer[fiber->layers];
    double highest = 0;
    for (int i = 0; i < fiber->layers; i++) {
        const struct layer *layer = &fiber->layer[i];
        struct interface f = interface_at(fiber, i);
        double complex ka = fiber->k * layer->radius, background = outside->eps * outside->mu;
        double inner = creal(ka * ka * (layer->eps * layer->mu - background));
        double outer = creal(ka * ka * (layer[1].eps * layer[1].mu - background));
        /* A mode's m/r cannot exceed the largest transverse wavenumber on offer: the bulk's or a surface
         * wave's. */
        double order = sqrt(larger(larger(inner, outer), 0) + 2 * f.surface * (f.resonance > 1.001));
        /* Near ε + ε' = 0 curvature alone binds plasmons, up to m = 0.39·resonance. */
        order += f.balanced ? INFINITY : 0.5 * (f.resonance - 1);
        if (i > 0) { /* a film's plasmon needs tanh(decay·d/2) = |ε/ε'| or its inverse */
            double strength = log(f.resonance) + log(interface_at(fiber, i - 1).resonance);
            order += strength * layer->radius / (layer->radius - layer[-1].radius);
        }
        highest = larger(order, highest);
    }
    return floor(highest + 3); /* HE modes are cut off near the zeros of J_{m−2} */
}
