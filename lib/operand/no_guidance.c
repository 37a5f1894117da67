#include "operand/no_guidance.h"

#include "guide/layered/relation/stack_function.h"
#include "guide/layered/stack/bounds.h"
#include "guide/layered/stack/limits.h"
#include "guide/layered/stack/slab.h"
#include "operand/holey_search.h"
#include "roots/solve.h"

/* A wall whose Re ε is below this share of Im ε would be much the same without it. */
#define CONDUCTING 1e-3

/*
 * The medium with the lowest Re εμ from `core` to `end`, both included; of equals, the nearest to the core.
 */
static int lightest_towards(const struct stack *stack, int core, int end)
{
    int lightest = core;
    for (int i = core; i != end;) {
        i += end > core ? 1 : -1;
        lightest = stack_densest(stack, i) < stack_densest(stack, lightest) ? i : lightest;
    }
    return lightest;
}

/*
 * Sets `alone` to the densest layer that has barriers of lower index between it and the outside, with those
 * barriers made infinitely thick. Its guided modes approximate the slowly leaking modes of the whole stack.
 * False if there is no such layer.
 */
static bool core_alone(const struct stack *stack, struct stack *alone)
{
    bool open = stack_has_open_substrate(stack);
    int core = -1, first = 0, last = 0;
    for (int i = stack->geometry->has_substrate; i < stack->layers; i++) {
        int inner = open ? lightest_towards(stack, i, 0) : 0,
            outer = lightest_towards(stack, i, stack->layers);
        if (outer != i && !(open && inner == i) &&
            (core < 0 || stack_densest(stack, i) > stack_densest(stack, core))) {
            core = i;
            first = inner;
            last = outer;
        }
    }
    if (core < 0 || stack->layer[last].medium.grading)
        return false;
    for (int i = first; i < last && stack->geometry->flat; i++)
        if (stack->layer[i].medium.grading) /* it is tied to its height in the whole stack */
            return false;
    stack_copy(alone, stack);
    alone->layers = last - first;
    for (int i = 0; i <= alone->layers; i++) {
        alone->layer[i] = stack->layer[first + i];
        alone->layer[i].radius -= first ? stack->layer[first].radius : 0;
    }
    alone->layer[alone->layers].radius = INFINITY;
    alone->layer[alone->layers].sheet = 0;
    alone->m = stack->geometry->first_mode_order;
    if (stack->geometry->has_substrate)
        slab_orient(alone, true);
    return true;
}

/* The effective index of the first guided mode, or NaN. */
static double first_index(const struct stack *stack)
{
    struct complaint too_large;
    struct function *function = stack_check_guided(stack, &too_large) ? stack_function(stack) : NULL;
    if (!function)
        return NAN;
    struct search search = {.function = function};
    struct selection first = {.k = creal(stack->k), .count = 1, .farthest = stack_farthest(stack)};
    struct shape region = selection_start(function, &first);
    search_selected(&search, &region, &first);
    double index = search.root_count ? creal(csqrt(search.roots->z) / stack->k) : NAN;
    search_free(&search);
    function_free(function);
    return index;
}

static void explain(const struct stack *stack, struct complaint *explanation)
{
    bool slab = stack->geometry->has_substrate, ordered = *stack->geometry->order_name;
    const char *outside = stack->turned ? "substrate" : "background";
    struct stack alone;
    double index = core_alone(stack, &alone) ? first_index(&alone) : NAN;
    if (!isnan(index)) {
        complain(explanation,
                 "no layer is denser than the %s, into which its modes leak; ask for those nearest to an "
                 "effective index, as in %smodes=1 near=%.6g",
                 outside, ordered ? "m=1 " : "", index);
        return;
    }
    if (slab && stack->layers == 1) {
        complain(explanation, "a bare interface binds a wave only if Re eps of one side is negative, and "
                              "larger in size than that of the other");
        return;
    }
    int hollow = slab && stack->layers > 1 ? lightest_towards(stack, 1, stack->layers - 1)
                                           : (int)stack->conductor[INNER];
    complain(
        explanation,
        "no layer is denser than the %s; for a hollow core or a pipe, %sask for the modes nearest to the "
        "core's index, as in modes=2 near=%.7g",
        outside, ordered ? "give m and " : "", sqrt(stack_densest(stack, hollow)));
}

/*
 * Near the index that a bend's first mode has at the top face. That is the straight slab's, at the middle of
 * the films; or with no such mode, that of the first whispering-gallery mode, by the first zero of J_ν.
 */
static double bent_index(const struct stack *stack)
{
    struct stack straight;
    stack_copy(&straight, stack);
    straight.bend = 0;
    slab_orient(&straight, true);
    double index = stack_hyperbolic_layer(stack) < 0 ? first_index(&straight) : NAN,
           n = sqrt(larger(stack_densest(stack, stack->layers - 1), 0));
    double gallery = n * (1 - 1.856 / cbrt(pow(magnitude(stack->k) * n * stack->bend, 2)));
    const struct layer *core = &stack->layer[stack_densest_layer(stack)];
    return isnan(index) ? gallery : index * stack_stretch(stack, core->radius - core->thickness / 2);
}

bool has_guided_list(const struct function *function, struct complaint *advice)
{
    const struct stack *stack = stack_of(function);
    int layer = stack_hyperbolic_layer(stack);
    if (stack->bend > 0)
        return complain(advice,
                        "every mode of a bend leaks; ask for those nearest to an effective index, as in "
                        "modes=1 near=%.6g, "
                        "or for a window, with neff_from and neff_to",
                        bent_index(stack));
    return layer < 0 || stack->unknown != BETA_SQUARED ||
           complain(advice,
                    "layer %d is hyperbolic, so there is no end to the guided modes; %sask for a window, as "
                    "in neff_from=1.5-20i neff_to=100+20i, "
                    "or for modes=N near=INDEX",
                    stack->geometry->has_substrate ? (stack->turned ? stack->layers - layer : layer)
                                                   : layer + 1,
                    *stack->geometry->order_name ? "give m, and " : "");
}

bool cannot_guide(const struct function *function, struct complaint *explanation)
{
    if (!stack_of(function))
        return holey_explain_no_guidance(function, explanation);
    bool cannot = stack_cannot_guide(stack_of(function));
    if (cannot)
        explain(stack_of(function), explanation);
    return cannot;
}

/*
 * Whether the densest layer guides a mode when the other layers are made no denser than the outside, whose Re
 * εμ is `floor`. This can happen although the core alone has its n_eff below the outer index, because the
 * outside raises n_eff through a thin barrier.
 */
static bool guides_unaided(const struct stack *stack, double floor)
{
    struct stack lowered;
    int core = stack->geometry->has_substrate;
    stack_copy(&lowered, stack);
    lowered.m = stack->geometry->first_mode_order;
    for (int i = core; i < stack->layers; i++)
        core = stack_densest(stack, i) > stack_densest(stack, core) ? i : core;
    for (int i = 0; i < stack->layers; i++)
        if (i != core && !stack->layer[i].medium.grading && stack_densest(stack, i) > floor)
            medium_set(&lowered.layer[i].medium, ELECTRIC,
                       medium_normal(&stack->layer[i].medium, false) * (floor / stack_densest(stack, i)));
    double index = first_index(&lowered);
    return index * index > floor;
}

bool core_only_leaks(const struct function *function, struct complaint *advice)
{
    const struct stack *stack = stack_of(function);
    if (!stack)
        return false;
    struct stack alone;
    double floor = creal(stack_outer_density(stack));
    for (int i = 0; i <= stack->layers; i++)
        if (medium_clarity(&stack->layer[i].medium) < 0 || stack->conductor[INNER] ||
            has_sheet(&stack->layer[i]))
            return false; /* a metal is not a barrier of low index */
    double index =
        core_alone(stack, &alone) && creal(stack_outer_density(&alone)) < floor ? first_index(&alone) : NAN;
    bool leaks = index * index < floor && !guides_unaided(stack, floor);
    if (leaks)
        complain(advice,
                 "the core's first mode has an effective index near %.6g, below the %s's, so it leaks and is "
                 "not among the guided modes; ask for it with %smodes=1 near=%.6g",
                 index, stack->turned ? "substrate" : "background",
                 *stack->geometry->order_name ? "m=1 " : "", index);
    return leaks;
}

bool wall_hides_modes(const struct function *function, struct complaint *advice)
{
    const struct stack *stack = stack_of(function);
    double complex wall = stack ? stack_outer_density(stack) : 0;
    bool hides =
        stack && has_remote_branch(function) && creal(wall) > 0 && creal(wall) < CONDUCTING * cimag(wall);
    if (hides)
        complain(
            advice,
            "the wall conducts, but only modes with Re n_eff^2 above its Re eps, %.6g, count as guided; for "
            "all that propagate, leave out that real part, as in eps_b=%.6gi",
            creal(wall), cimag(wall));
    return hides;
}
