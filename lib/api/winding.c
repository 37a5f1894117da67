/* The public calls: checks, and translation to and from the solver's types. */
#include "winding.h"

#include "api/result.h"
#include "guide/layered/relation/stack_function.h"
#include "guide/layered/stack/limits.h"
#include "roots/callback.h"
#include "roots/contour/chain.h"
#include "roots/solve.h"

/* False if the caller's region is invalid. */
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
    struct search search = {
        .function = function, .derivative_free = !function->has_slope, .budget = function->budget};
    search_all(&search, region);
    return result_take(result, &search);
}

/* What is wrong with the caller's function, or NULL. */
static const char *fault_in(const struct winding_function *function, const struct winding_options *options)
{
    if (!function || !(function->evaluate || options->evaluate_scaled || options->matrix))
        return "there is no function to evaluate";
    if (options->matrix && (options->rows < 1 || options->rows > MOST_CALLBACK_ROWS))
        return "a matrix needs from 1 to 10000 rows";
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
    return winding_roots_with(function, NULL, region, result);
}

enum winding_status winding_roots_with(const struct winding_function *function,
                                       const struct winding_options *options,
                                       const struct winding_region *region, struct winding_result *result)
{
    static const struct winding_options none;
    if (!result)
        return WINDING_INVALID;
    *result = (struct winding_result){0};
    options = options ? options : &none;
    struct shape shape;
    const char *fault = region && read_region(region, &shape) ? fault_in(function, options) : bad_region;
    if (fault)
        return result_refuse(result, WINDING_INVALID, fault);
    bool stopped = false;
    struct callback_function callback;
    callback_init(&callback, function, options, &stopped);
    enum winding_status status = solve(&callback.determinant.function, &shape, result);
    return stopped ? result_refuse(result, WINDING_STOPPED, "the callback asked to stop") : status;
}

static bool read_fiber(const struct winding_fiber *given, int m, struct stack *fiber,
                       struct complaint *complaint)
{
    if (!given || !given->layers || given->layer_count < 1 || given->layer_count > MAX_LAYERS)
        return complain(complaint, "a fiber needs from 1 to %d layers", MAX_LAYERS);
    if (!(given->k > 0 && given->cut >= -360 && given->cut <= 0))
        return complain(complaint, "k must be positive, and cut between -360 and 0");
    *fiber = (struct stack){&geometries[CYLINDER], .m = m, .k = given->k, .cut = given->cut / 180 * PI,
                            .layers = (int)given->layer_count};
    for (int i = 0; i < fiber->layers; i++)
        fiber->layer[i] = (struct layer){.radius = given->layers[i].radius,
                                         .medium = {.eps = given->layers[i].eps, .mu = given->layers[i].mu}};
    fiber->layer[fiber->layers] =
        (struct layer){.radius = INFINITY, .medium = {.eps = given->eps_b, .mu = given->mu_b}};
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
        return result_refuse(result, WINDING_INVALID, complaint.text);
    if (region && !read_region(region, &shape))
        return result_refuse(result, WINDING_INVALID, bad_region);
    struct function *function = stack_function(&fiber);
    if (!function)
        return result_refuse(result, WINDING_NO_MEMORY, "out of memory");
    if (!region)
        shape = half_plane_of(function);
    enum winding_status status = solve(function, &shape, result);
    function_free(function);
    return status;
}

void winding_result_free(struct winding_result *result)
{
    if (result)
        result_empty(result);
}

const char *winding_version(void)
{
    return WINDING_VERSION;
}
