#include "guide/layered/relation/stack_function.h"

#include "guide/layered/relation/leakage.h"
#include "guide/layered/relation/resonant_media.h"
#include "guide/layered/stack/bounds.h"
#include "guide/layered/stack/gallery.h"
#include "guide/layered/stack/slab.h"
#include "guide/layered/stack/wkb.h"
#include "roots/contour/shape.h"
#include "special/bessel.h"

#include <stdlib.h>

/* Each parameter is off by half a unit in its last place, and each product with it by as much again. */
#define PARAMETER_ROUNDING (2 * DBL_EPSILON)
#define RATIO_ROUNDINGS 48 /* the error of the ratio of K's in those units, where its series cancels most */
#define STATIC_ROUNDINGS 8 /* and that of the terms in static_cancellation(), with a margin */
/* And that of a Bessel function of complex order, which is the sum of two others. */
#define BENT_ROUNDINGS 128

/*
 * A layered relation in k has a factor k², whose root is no mode. Rounding may move that root this share of β
 * away from zero.
 */
#define STATIC_SHARE 1e-6

/* The least distance, as a share of |b|, at which the count passes the other branch point, k = −b. */
#define MIRROR_CLEARANCE 1e-10

struct stack_function {
    struct function function;
    struct guide guide;
    const struct engine *engine;
    struct stack stack;
};

static void evaluate(const struct function *function, const struct chart *chart, size_t n,
                     const double complex *x, unsigned want, struct sample *out)
{
    const struct stack_function *self = (const struct stack_function *)function;
    self->engine->evaluate(&(struct query){&self->stack, chart, NULL, want}, n, x, out);
}

/* The paper's form of a lone core's relation has poles at u = 0 unless m = 0, and at the zeros of J_m(u). */
static bool pole(const struct function *function, int index, struct pole *out)
{
    const struct stack *stack = stack_of(function);
    const struct layer *core = stack->layer;
    if (!stack_is_rod(stack) || stack->unknown == WAVENUMBER)
        return false;
    int n = index + (stack->m == 0);
    double u = n ? bessel_j_zero(abs(stack->m), n) : 0, kappa2 = u * u / (core->radius * core->radius);
    double complex k2 = stack->k * stack->k;
    out->order = n ? 2 : 1;
    if (stack->unknown == BETA_SQUARED)
        out->z = k2 * stack_density(stack, 0) - kappa2;
    else
        out->z = (kappa2 + stack->beta * stack->beta) /
                 (k2 * medium_normal(&core->medium, stack->unknown == PERMITTIVITY));
    return true;
}

double complex root_rate(const struct stack *stack, const struct chart *chart, double complex x,
                         const struct path *path, double complex *beta2)
{
    const struct place places[] = {{x, 0, false}, {x, 0, true}};
    struct relation_value in[COUNT(places)];
    best_engine()->relation(&(struct query){stack, chart, path, WANT_SLOPE}, COUNT(places), places, in);
    double complex rate = -quotient(in[1].f.d, in[0].f.d);
    if (beta2)
        *beta2 = in[1].beta2.d + in[0].beta2.d * rate;
    return rate;
}

/*
 * Where |β²| is far above k²εμ, each interface of a fiber couples E_z and H_z by terms that cancel to k²εμ/β²
 * of their size. This is the factor by which that magnifies a rounding. The probes may all get the same
 * rounding: it takes few values, and in a layer that does not vary, only one. The coupling falls as m/(βr)².
 */
static double static_cancellation(const struct stack *stack, double beta2)
{
    double sum = 0;
    for (int i = 0; i < stack->layers; i++) {
        double r = stack->layer[i].radius, coupling = smaller(abs(stack->m) / (beta2 * r * r), 1);
        sum += coupling * coupling;
    }
    return sum * beta2 / (norm2(stack->k) * stack_lightest_density(stack));
}

/* A plasmon's β² follows the thickness of its film or gap, which has the rounding of the radius. */
static double thinness_beside_metal(const struct stack *stack)
{
    double sum = 0;
    for (const struct layer *layer = stack->layer + 1; layer < stack_background(stack); layer++) {
        bool metal = false;
        for (int i = -1; i <= 1; i++)
            metal |= medium_clarity(&layer[i].medium) < 0;
        sum += metal ? layer->radius / (layer->radius - layer[-1].radius) : 0;
    }
    return sum;
}

/*
 * The Bessel functions in a bend's substrate and cover are noisy, and three probes may by chance show little
 * of that. Each function's error acts as a change in that medium's ε.
 */
static double bent_ends_rounding(const struct stack *stack, const struct chart *chart, double complex x)
{
    double moves = 0;
    for (int i = 0; i <= stack->layers; i += stack->layers) {
        struct path path = {0};
        path.rate[i].normal[0] = medium_normal(&stack->layer[i].medium, false);
        moves += magnitude(root_rate(stack, chart, x, &path, NULL));
    }
    return BENT_ROUNDINGS * PARAMETER_ROUNDING * moves;
}

/*
 * How far rounding in the parameters moves a root, beyond what `span` allows for. It is the sum of the root's
 * rates along each parameter, times that parameter's rounding.
 */
static double rounding(const struct function *function, const struct chart *chart, double complex x)
{
    const struct stack *stack = stack_of(function);
    double complex z = chart_z(chart, x);
    bool of_beta = stack->unknown == BETA_SQUARED;
    if (of_beta && !chart->logarithmic && function->cancels_from > 0)
        return PARAMETER_ROUNDING * magnitude(z) *
               (thinness_beside_metal(stack) + (creal(z) < 0 ? static_cancellation(stack, magnitude(z)) : 0));
    double ends = stack->bend > 0 ? bent_ends_rounding(stack, chart, x) : 0;
    /*
     * Far from every light line a slab's media differ by little of γ², and a rounding of that counts for
     * more.
     */
    if (chart->logarithmic || (of_beta && (!stack->geometry->flat || magnitude(z) < 8 * function->span)))
        return ends;
    struct path path = {.beta2 = stack->beta * stack->beta};
    double moves = of_beta ? 0 : magnitude(root_rate(stack, chart, x, &path, NULL));
    path.beta2 = 0;
    for (int i = 0; i <= stack->layers; i++) {
        path.rate[i].normal[0] =
            of_beta ? z / (stack->k * stack->k) : medium_normal(&stack->layer[i].medium, false);
        moves += magnitude(root_rate(stack, chart, x, &path, NULL));
        path.rate[i].normal[0] = 0;
        if (stack->unknown == PERMEABILITY) {
            path.magnetic[i] = medium_normal(&stack->layer[i].medium, true);
            moves += magnitude(root_rate(stack, chart, x, &path, NULL));
            path.magnetic[i] = 0;
        }
        /* A sheet's value, and the ratio of ε_z to ε, are rounded too. */
        for (int sheet = 0; sheet < 2; sheet++) {
            const struct layer *layer = &stack->layer[i];
            double complex *rate = sheet ? path.rate[i].sheet : path.rate[i].axial;
            *rate =
                sheet ? layer->sheet : medium_is_anisotropic(&layer->medium) * medium_axial(&layer->medium);
            moves += *rate != 0 ? magnitude(root_rate(stack, chart, x, &path, NULL)) : 0;
            *rate = 0;
        }
    }
    /*
     * With a medium unknown, the background's ratio of Bessel functions is a constant whose error no probe
     * sees. It acts as a change in ε_b, or in μ_b, at a fixed decay rate.
     */
    if (stack->unknown == PERMITTIVITY || stack->unknown == PERMEABILITY) {
        if (stack->geometry->hybrid && stack->layers > 1)
            moves +=
                STATIC_ROUNDINGS * (moves + magnitude(z)) * static_cancellation(stack, norm2(stack->beta));
        path.rate[stack->layers].normal[0] = medium_normal(&stack_background(stack)->medium, false);
        path.beta2 = stack->k * stack->k * stack_density(stack, stack->layers);
        moves += RATIO_ROUNDINGS * magnitude(root_rate(stack, chart, x, &path, NULL));
        path.rate[stack->layers].normal[0] = 0;
        path.magnetic[stack->layers] = medium_normal(&stack_background(stack)->medium, true);
        moves += RATIO_ROUNDINGS * magnitude(root_rate(stack, chart, x, &path, NULL));
    }
    /* A radius is rounded too, which beside a thin layer is a larger share of its thickness. */
    for (int i = 1; i < stack->layers; i++) {
        const struct layer *layer = &stack->layer[i];
        moves +=
            magnitude(z) *
            (stack->geometry->has_substrate ? 2 : 1 + layer->radius / (layer->radius - layer[-1].radius));
    }
    return PARAMETER_ROUNDING * moves + ends;
}

static void refine(const struct function *function, struct root *root)
{
    leakage_refine(function, stack_of(function), root);
}

static double complex level(const struct function *function, double count)
{
    return wkb_level(stack_of(function), count);
}

static bool is_spurious(const struct function *function, const struct root *root)
{
    const struct stack *stack = stack_of(function);
    if (stack->unknown == WAVENUMBER && stack->geometry->hybrid &&
        magnitude(root->z) < STATIC_SHARE * magnitude(stack->beta))
        return true;
    return stack->unknown != BETA_SQUARED && medium_vanishes_at(stack, root);
}

static int singularities(const struct function *function, double complex lo, double complex hi,
                         struct singularity *out)
{
    const struct stack *stack = stack_of(function);
    int count = stack->unknown == WAVENUMBER ? media_singularities(stack, lo, hi, out) : 0;
    /* The other zero of γ² = −n²(k − b)(k + b) is left of Re k = 0, but in a metal only just. */
    for (int side = INNER;
         side <= OUTER && stack->unknown == WAVENUMBER && count >= 0 && count < MOST_SINGULARITIES; side++) {
        double complex other = -stack_branch_of(stack, side == OUTER ? stack->layers : 0);
        bool open = side == OUTER ? !stack->conductor[OUTER] : stack_has_open_substrate(stack);
        if (open && other != 0 && box_holds((struct box){lo, hi}, other))
            out[count++] = (struct singularity){
                other, larger(MIRROR_CLEARANCE * magnitude(other), -creal(other) / 2), NULL};
    }
    return count;
}

static bool is_empty(const struct function *function, double complex lo, double complex hi)
{
    return gallery_rules_out(stack_of(function), lo, hi);
}

static struct function *recut(const struct function *function, bool swapped, double angle)
{
    struct stack stack;
    stack_copy(&stack, stack_of(function));
    slab_recut(&stack, swapped, angle);
    return stack_function(&stack);
}

static struct function *divisor(const struct function *function, int index)
{
    return sheets_divisor(stack_of(function), index);
}

static const struct function_type type = {.evaluate = evaluate,
                                          .pole = pole,
                                          .endless_poles = true,
                                          .divisor = divisor,
                                          .rounding = rounding,
                                          .refine = refine};

struct function *stack_function(const struct stack *stack)
{
    struct stack_function *self = malloc(sizeof *self);
    if (!self)
        return NULL;
    self->function = (struct function){&type,
                                       {.half_plane.level = level,
                                        .singularities = singularities,
                                        .is_spurious = is_spurious,
                                        .is_empty = is_empty,
                                        .recut = recut},
                                       .has_slope = true,
                                       .pole_free = !has_dispersive_sheet(stack)};
    self->function.owner = &self->guide;
    self->guide = (struct guide){NULL,
                                 stack->geometry,
                                 stack->unknown,
                                 stack->k,
                                 stack->m,
                                 stack->polarisation,
                                 stack_loss(stack),
                                 stack_radius(stack),
                                 stack->layers + 1};
    self->engine = best_engine();
    stack_copy(&self->stack, stack);
    stack_describe(stack, &self->function);
    return &self->function;
}

const struct stack *stack_of(const struct function *function)
{
    return function->type->evaluate == evaluate ? &((const struct stack_function *)function)->stack : NULL;
}

struct function *stack_factor(const struct function *whole, enum polarisation only)
{
    struct stack stack;
    stack_copy(&stack, &((const struct stack_function *)whole)->stack);
    stack.polarisation = only ? only : stack.polarisation;
    return stack_function(&stack);
}
