#include "operand/region.h"

#include "guide/holey/modes/holey_function.h"
#include "guide/layered/relation/stack_function.h"
#include "guide/layered/stack/bounds.h"
#include "guide/layered/stack/highest_order.h"
#include "guide/layered/stack/limits.h"
#include "operand/holey_search.h"
#include "operand/no_guidance.h"
#include "operand/search_operands.h"
#include "roots/contour/chain.h"
#include "roots/contour/circles.h"
#include "roots/solve.h"

#define DEFAULT_POLES 10

/* Keeps the outermost mode inside the rectangle in spite of its error. */
#define PADDING 1e-9

/*
 * Widens the box to hold the modes that circles round the poles may miss: all guided modes, or if the unknown
 * is ε_c, the plasmonic modes on the near side of the first pole. False if memory runs out.
 */
static bool add_stray_modes(const struct function *function, const struct chain *chain, struct box *box,
                            bool *sure)
{
    bool guided = has_half_plane(function);
    double complex first = chain->z[0], along = chain->z[1] - first;
    struct shape where = half_plane_of(function);
    if (!guided) {
        double reach = stack_plasmon_reach(stack_of(function));
        where = (struct shape){SHAPE_BOX, box_around(first, reach, reach)};
        /* Ordinary modes follow the poles, which run off to one side: stop short of them. */
        double complex side = fabs(creal(along)) > fabs(cimag(along)) ? copysign(1, creal(along))
                                                                      : I * copysign(1, cimag(along));
        where.box = box_overlap(where.box, box_around(first - reach * side, reach, reach));
    }
    struct search search = {.function = function};
    search_all(&search, &where);
    for (const struct root *r = search.roots; r < search.roots + search.root_count; r++)
        if (guided || creal((r->z - first) * conj(along)) < 0) {
            double padding = PADDING * magnitude(r->z) + 4 * r->error;
            *box = box_union(*box, box_around(r->z, padding, padding));
        }
    *sure = search.gap_count == 0;
    search_free(&search);
    return !search.out_of_memory;
}

/* The region for poles=N: a box that holds the circles round the first N poles, and any stray modes. */
static bool round_first_poles(const struct function *function, size_t count, struct box *box, bool *sure,
                              struct complaint *complaint)
{
    struct chain chain = {0};
    bool done = chain_list(&chain, function, NULL, (int)count + 1) || complain_of_memory(complaint);
    if (done && (chain.count < 2 || chain.count < count))
        done = complain(complaint,
                        "poles=%zu: this function does not list that many poles, and at least two; give from "
                        "and to, or around and within",
                        count);
    for (size_t i = 0; done && i < count; i++) {
        struct circle c = circle_for_pole(chain.z, chain.count, i);
        struct box square = box_around(c.centre, c.radius, c.radius);
        *box = i ? box_union(*box, square) : square;
    }
    if (done && stack_of(function) && !function->why_unsolvable)
        done = add_stray_modes(function, &chain, box, sure) || complain_of_memory(complaint);
    chain_free(&chain);
    return done;
}

/*
 * The rectangle in k for a window of resonances. Re k comes from the wavelengths or frequencies, and Im k
 * from Q = Re k / (−2 Im k). It reaches above the real axis only if there is gain.
 */
static struct box resonance_box(const struct problem *problem, double least_q)
{
    double ends[2];
    for (int to = 0; to < 2; to++) {
        const struct value *frequency = values_find(&problem->values, to ? "frequency_to" : "frequency_from");
        ends[to] =
            frequency
                ? 2 * PI / LIGHT_SPEED_UM_THZ * creal(frequency->number)
                : 2 * PI / creal(values_get(&problem->values, to ? "wavelength_to" : "wavelength_from"));
    }
    double depth = larger(ends[0], ends[1]) / (2 * least_q);
    return box_between(CMPLX(ends[0], -depth),
                       CMPLX(ends[1], stack_loss(stack_of(problem->function)) == ACTIVE ? depth : 0));
}

/*
 * Sets the region if operands give its shape, and returns their names for a message. Otherwise returns NULL.
 */
static const char *read_shape(const struct problem *problem, const struct selection *selection,
                              struct shape *region)
{
    const struct values *v = &problem->values;
    if (selection->window == INDEX_WINDOW) {
        region->box = index_window_box(selection);
        return "neff_from and neff_to";
    }
    if (selection->window == RESONANCE_WINDOW) {
        region->box = resonance_box(problem, selection->least_q);
        return values_find(v, "frequency_from") ? "frequency_from, frequency_to and q_min"
                                                : "wavelength_from, wavelength_to and q_min";
    }
    if (selection->near && selection->farthest > 0) {
        *region = selection_start(problem->function, selection);
        return "near";
    }
    if (problem->has_search_operands && values_find(v, "from")) {
        region->box = box_between(values_get(v, "from"), values_get(v, "to"));
        return "from and to";
    }
    if (!problem->has_search_operands || !values_find(v, "around"))
        return NULL;
    *region = disc(values_get(v, "around"), creal(values_get(v, "within")));
    return "around and within";
}

static bool choose_region(const struct problem *problem, const struct family *family, struct shape *region,
                          bool *sure, struct complaint *complaint)
{
    const struct value *poles = values_find(&problem->values, "poles");
    const struct stack *stack = stack_of(problem->function);
    enum default_region usual = family->relation ? family->relation->region : NEEDS_REGION;
    struct selection selection;
    *sure = true;
    *region = (struct shape){SHAPE_BOX, {0, 0}};
    if (!selection_of(problem, family, &selection, complaint))
        return false;
    const char *given = read_shape(problem, &selection, region);
    if (given) {
        double reach = larger(magnitude(region->box.lo), magnitude(region->box.hi));
        return (stack ? stack_check_reach(stack, reach, complaint)
                      : reach <= MAX_COORDINATE / 4 ||
                            complain(complaint, "the region reaches past the limit of %g",
                                     MAX_COORDINATE / 4)) ||
               complain_at(complaint, "%s", given);
    }
    if (stack && !has_guided_list(problem->function, complaint))
        return false;
    if (stack && !(selection.farthest > 0) && !stack_check_guided(stack, complaint))
        return false;
    if (poles || (usual == FIRST_POLES && stack && stack_is_rod(stack)))
        return round_first_poles(problem->function, poles ? (size_t)creal(poles->number) : DEFAULT_POLES,
                                 &region->box, sure, complaint);
    if (usual != GUIDED_MODES)
        return complain(complaint, "%.100s needs a region: the operands from and to, or around and within",
                        family->text);
    *region =
        selection.count ? selection_start(problem->function, &selection) : half_plane_of(problem->function);
    return true;
}

bool region_of(const struct problem *problem, const struct family *family, struct shape *region, bool *sure,
               struct complaint *complaint)
{
    return choose_region(problem, family, region, sure, complaint) &&
           (!holey_of(problem->function) || holey_check_region(problem->function, region, complaint));
}

bool region_search(const struct problem *problem, const struct family *family, struct search *search,
                   struct shape *region, struct complaint *complaint)
{
    struct selection selection;
    bool sure;
    *search = (struct search){.function = problem->function,
                              .derivative_free = !problem->function->has_slope,
                              .budget = problem->function->budget};
    if (!region_of(problem, family, region, &sure, complaint) ||
        !selection_of(problem, family, &selection, complaint))
        return false;
    search_selected(search, region, &selection);
    if (!sure)
        search_give_up(search, region->box, STRAY_MODES);
    return !search->out_of_memory || complain_of_memory(complaint);
}

bool region_highest_order(const struct problem *problem, const struct family *family, double *highest,
                          struct complaint *complaint)
{
    const struct stack *stack = stack_of(problem->function);
    struct selection selection;
    struct shape region;
    if (!selection_of(problem, family, &selection, complaint))
        return false;
    if (selection.window == RESONANCE_WINDOW) {
        struct box box = resonance_box(problem, selection.least_q);
        *highest = stack_highest_resonant_order(stack, box.lo, box.hi);
        return true;
    }
    if (stack->unknown != BETA_SQUARED || values_find(&problem->values, "poles") ||
        read_shape(problem, &selection, &region))
        return complain(complaint, "a search of a region, or near a point, needs %s given as a number",
                        family->relation->geometry->order_name);
    *highest = stack_highest_order(stack);
    return has_guided_list(problem->function, complaint);
}
