/* The public calls: checks, and translation to and from the solver's types. */
#include "winding.h"

#include "contour/chain.h"
#include "function/callback.h"
#include "relation/stack_function.h"
#include "solve/solve.h"

#include <stdio.h>
#include <stdlib.h>

static enum winding_status refuse(struct winding_result *result, enum winding_status status,
                                  const char *message)
{
    winding_result_free(result);
    snprintf(result->message, sizeof result->message, "%.255s", message);
    return status;
}

static bool read_region(const struct winding_region *region, struct shape *shape)
{
    if (region->shape == WINDING_DISC)
        *shape = disc(region->around, region->within);
    else
        *shape = (struct shape){SHAPE_BOX, box_between(region->from, region->to)};
    return region->shape == WINDING_DISC
               ? is_finite(region->around) && isfinite(region->within) && region->within >= 0
               : region->shape == WINDING_RECTANGLE && is_finite(region->from) && is_finite(region->to);
}

static enum winding_status solve(const struct function *function, const struct shape *region,
                                 struct winding_result *result)
{
    struct search search = {.function = function, .derivative_free = !function->has_slope};
    search_all(&search, region);
    roots_sort(search.roots, search.root_count, is_of_beta(function));
    result->roots = calloc(search.root_count + 1, sizeof *result->roots);
    result->gaps = calloc(search.gap_count + 1, sizeof *result->gaps);
    result->evaluations = search.evaluations;
    bool failed = search.out_of_memory || !result->roots || !result->gaps;
    for (const struct root *r = search.roots; !failed && result->root_count < search.root_count; r++)
        result->roots[result->root_count++] =
            (struct winding_root){r->z, r->order, r->error, creal(r->log_offset), cimag(r->log_offset)};
    for (const struct gap *g = search.gaps; !failed && result->gap_count < search.gap_count; g++)
        result->gaps[result->gap_count++] = (struct winding_gap){g->box.lo, g->box.hi, g->reason};
    search_free(&search);
    if (failed)
        return refuse(result, WINDING_NO_MEMORY, "out of memory");
    if (result->gap_count == 0)
        return WINDING_OK;
    snprintf(result->message, sizeof result->message, "%s", result->gaps[0].reason);
    return WINDING_UNRESOLVED;
}

static const char *fault_in(const struct winding_function *function)
{
    if (!function || !function->evaluate)
        return "there is no function to evaluate";
    if (function->has_cut && !(is_finite(function->branch) && isfinite(function->cut)))
        return "the branch point and the cut must be finite";
    if (function->pole_count > MAX_POLES || (function->pole_count && !function->poles))
        return "the poles are missing, or there are more than 20000";
    for (size_t i = 0; i < function->pole_count; i++)
        if (!is_finite(function->poles[i].z) || function->poles[i].order < 1)
            return "a pole must be finite and have an order of at least 1";
    return NULL;
}

static const char bad_region[] =
    "the region must be a finite rectangle, or a disc with a radius of at least 0";

enum winding_status winding_roots(const struct winding_function *function,
                                  const struct winding_region *region, struct winding_result *result)
{
    if (!result)
        return WINDING_INVALID;
    *result = (struct winding_result){0};
    struct shape shape;
    const char *fault = region && read_region(region, &shape) ? fault_in(function) : bad_region;
    if (fault)
        return refuse(result, WINDING_INVALID, fault);
    bool stopped = false;
    struct callback_function callback;
    callback_init(&callback, function, &stopped);
    enum winding_status status = solve(&callback.function, &shape, result);
    return stopped ? refuse(result, WINDING_STOPPED, "the callback asked to stop") : status;
}

static bool read_fiber(const struct winding_fiber *given, int m, struct stack *fiber,
                       struct complaint *complaint)
{
    if (!given || !given->layers || given->layer_count < 1 || given->layer_count > MAX_LAYERS)
        return complain(complaint, "a fiber needs from 1 to %d layers", MAX_LAYERS);
    if (!(given->k > 0 && given->cut >= -360 && given->cut <= 0))
        return complain(complaint, "k must be positive, and cut between -360 and 0");
    *fiber = (struct stack){
        .m = m, .k = given->k, .cut = given->cut / 180 * PI, .layers = (int)given->layer_count};
    for (int i = 0; i < fiber->layers; i++)
        fiber->layer[i] =
            (struct layer){given->layers[i].radius, given->layers[i].eps, given->layers[i].mu, NULL};
    fiber->layer[fiber->layers] = (struct layer){INFINITY, given->eps_b, given->mu_b, NULL};
    return stack_check(fiber, complaint);
}

enum winding_status winding_modes(const struct winding_fiber *given, int m,
                                  const struct winding_region *region, struct winding_result *result)
{
    if (!result)
        return WINDING_INVALID;
    *result = (struct winding_result){0};
    struct stack fiber;
    struct shape shape;
    struct complaint complaint;
    if (!read_fiber(given, m, &fiber, &complaint) || (!region && !stack_check_guided(&fiber, &complaint)))
        return refuse(result, WINDING_INVALID, complaint.text);
    if (region && !read_region(region, &shape))
        return refuse(result, WINDING_INVALID, bad_region);
    struct function *function = stack_function(&fiber);
    if (!function)
        return refuse(result, WINDING_NO_MEMORY, "out of memory");
    if (!region)
        shape = guided_region(function);
    enum winding_status status = solve(function, &shape, result);
    function_free(function);
    return status;
}

void winding_result_free(struct winding_result *result)
{
    if (!result)
        return;
    free(result->roots);
    free(result->gaps);
    *result = (struct winding_result){0};
}

const char *winding_version(void)
{
    return WINDING_VERSION;
}
