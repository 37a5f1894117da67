#include "operand/region.h"

#include "contour/chain.h"
#include "contour/circles.h"
#include "relation/stack_function.h"
#include "solve/solve.h"
#include "stack/bounds.h"

#define DEFAULT_POLES 10

/* Keeps the outermost mode inside the rectangle in spite of its error. */
#define PADDING 1e-9

/* The modes that the circles may miss: all guided ones, or for ε_c those on the near side of the first pole.
 */
static bool add_stray_modes(const struct function *function, const struct chain *chain, struct box *box,
                            bool *sure)
{
    bool guided = has_guided_region(function);
    double complex first = chain->z[0], along = chain->z[1] - first;
    struct shape where = guided_region(function);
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
    if (done && stack_of(function) && !function->obstacle)
        done = add_stray_modes(function, &chain, box, sure) || complain_of_memory(complaint);
    chain_free(&chain);
    return done;
}

bool region_of(const struct problem *problem, const struct family *family, struct shape *region, bool *sure,
               struct complaint *complaint)
{
    const struct values *v = &problem->values;
    const struct value *from = values_find(v, "from"), *to = values_find(v, "to"),
                       *poles = values_find(v, "poles");
    const struct value *around = values_find(v, "around"), *within = values_find(v, "within");
    enum default_region usual = family->relation ? family->relation->region : NEEDS_REGION;
    *sure = true;
    *region = (struct shape){SHAPE_BOX, {0, 0}};
    if (!from != !to || !around != !within)
        return complain(complaint, "the operand %s is missing",
                        !from != !to ? (to ? "from" : "to")
                        : within     ? "around"
                                     : "within");
    if ((from != NULL) + (around != NULL) + (poles != NULL) > 1)
        return complain(complaint, "give one region: from and to, around and within, or poles");
    const struct stack *stack = stack_of(problem->function);
    if (stack && !from && !around && !stack_check_guided(stack, complaint))
        return false;
    if (from)
        region->box = box_between(from->number, to->number);
    else if (around)
        *region = disc(around->number, creal(within->number));
    else if (poles || usual == FIRST_POLES)
        return round_first_poles(problem->function, poles ? (size_t)creal(poles->number) : DEFAULT_POLES,
                                 &region->box, sure, complaint);
    else if (usual == GUIDED_MODES)
        *region = guided_region(problem->function);
    else
        return complain(complaint, "%.100s needs a region: the operands from and to, or around and within",
                        family->text);
    double reach = larger(magnitude(region->box.lo), magnitude(region->box.hi));
    if (region->kind == SHAPE_GUIDED ||
        (stack ? stack_check_reach(stack, reach, complaint)
               : reach <= MAX_COORDINATE / 4 ||
                     complain(complaint, "the region reaches past the limit of %g", MAX_COORDINATE / 4)))
        return true;
    return complain_at(complaint, "%s", from ? "from and to" : "around and within");
}
