#include "guide/layered/modes/label.h"

#include "guide/layered/modes/core_mode.h"
#include "guide/layered/modes/hollow.h"
#include "guide/layered/modes/nodes.h"
#include "guide/layered/relation/integrals.h"
#include "guide/layered/relation/stack_function.h"
#include "guide/layered/stack/bend.h"
#include "roots/contour/chain.h"
#include "roots/solve.h"

#include <stdlib.h>

static enum mode_family family_in(const struct layered_mode *mode, const struct hollow *hollow, int wall)
{
    if (hollow && hollow->separates && mode->stack.m != 0)
        return is_transverse_magnetic(mode, wall) ? TM : TE;
    return mode_family(mode);
}

/*
 * A surface wave has no rings, and a pipe's TE and TM modes are not nearly degenerate, so neither is an LP
 * mode.
 */
static struct mode_name next_name(struct ranks *seen, const struct layered_mode *mode,
                                  const struct hollow *hollow, enum mode_family family)
{
    bool scalar = !(hollow && hollow->separates) && !is_surface_wave(mode);
    return (struct mode_name){family, ++seen->all[family], scalar ? ++seen->scalar[family] : 0, 0};
}

/* Counts the modes that have merged into a multiple root. False if their families are not known. */
static bool count_merged(struct ranks *seen, const struct stack *stack, int order)
{
    bool te_and_tm = !stack->polarisation && stack->m == 0 && order == 2;
    for (enum mode_family family = TE; family <= TM; family++) {
        int count = te_and_tm ? 1 : stack->polarisation == (family == TE ? ONLY_TE : ONLY_TM) ? order : 0;
        seen->all[family] += count;
        seen->scalar[family] += count;
    }
    return te_and_tm || stack->polarisation;
}

static void ranking_free(struct ranking *ranking)
{
    if (ranking) {
        search_free(&ranking->search);
        free(ranking->names);
    }
    free(ranking);
}

/* Names stop at the first mode that has no family, since the ranks below it are unknown. */
static void name_all(struct ranking *ranking, const struct hollow *hollow, struct layered_mode *mode)
{
    const struct search *search = &ranking->search;
    const struct stack *stack = stack_of(search->function);
    struct ranks seen = {{0}, {0}};
    for (size_t i = 0; i < search->root_count && !search->gap_count; i++) {
        const struct root *root = &search->roots[i];
        if (root->order > 1 && count_merged(&seen, stack, root->order))
            continue;
        if (root->order > 1 ||
            !layered_open_roughly(mode, stack_of(search->function), search->function, root))
            break;
        enum mode_family family = family_in(mode, hollow, stack->layers);
        if (family == NO_FAMILY)
            break;
        if (family == TM && stack->m == 0 && hollow && hollow->first > 0 && !seen.all[TEM])
            family = TEM;
        ranking->names[i] = next_name(&seen, mode, hollow, family);
    }
}

/*
 * Solves for and names the guided modes from the box's left edge on; or with a hollow, its modes in the box.
 * NULL if memory runs out.
 */
static struct ranking *ranking_new(const struct function *function, const struct hollow *hollow,
                                   struct box box)
{
    struct stack alone;
    if (hollow)
        hollow_alone(stack_of(function), hollow, &alone);
    struct function *own = hollow ? stack_function(&alone) : NULL;
    struct ranking *ranking = calloc(1, sizeof *ranking);
    struct layered_mode *mode = calloc(1, sizeof *mode);
    if (ranking && mode && (own || !hollow)) {
        struct search *search = &ranking->search;
        struct shape region =
            hollow ? (struct shape){SHAPE_BOX, box} : half_plane_from(function, creal(box.lo));
        ranking->box = box;
        search->function = hollow ? own : function;
        search_all(search, &region);
        roots_sort(search->roots, search->root_count, true);
        ranking->names =
            search->out_of_memory ? NULL : calloc(search->root_count + 1, sizeof *ranking->names);
    }
    if (ranking && ranking->names) {
        name_all(ranking, hollow, mode);
    } else {
        ranking_free(ranking);
        ranking = NULL;
    }
    function_free(own);
    if (mode)
        layered_free(mode);
    free(mode);
    return ranking;
}

/* Near the branch point only the logarithm tells roots apart, and far from it only z. */
static struct mode_name name_in_ranking(const struct ranking *ranking, const struct root *root, bool by_log,
                                        double tolerance)
{
    const struct search *search = &ranking->search;
    double nearest = INFINITY;
    size_t best = 0;
    for (size_t i = 0; i < search->root_count; i++) {
        const struct root *other = &search->roots[i];
        double apart = magnitude(by_log ? other->log_offset - root->log_offset : other->z - root->z);
        best = apart < nearest ? i : best;
        nearest = smaller(apart, nearest);
    }
    bool found = isfinite(nearest) && magnitude(search->roots[best].z - root->z) <= tolerance;
    return found ? ranking->names[best] : (struct mode_name){0};
}

/*
 * A box that holds every mode of a hollow down to this one, with room for the next few that may be asked for.
 */
static struct box box_above(const struct function *function, const struct root *root, double scale)
{
    struct box box = box_around(0, 4 * (magnitude(root->z) + scale), 4 * (magnitude(root->z) + scale));
    double left = smaller(2 * creal(root->z), 0) - scale, branch = creal(function->domain.cut.branch);
    box.lo = CMPLX(has_remote_branch(function) && creal(root->z) > branch ? larger(left, branch) : left,
                   cimag(box.lo));
    return box;
}

/*
 * How far a root may be from its place in a hollow's own ranking. `scale` is the size of the hollow's roots.
 */
static double hollow_tolerance(const struct stack *stack, const struct hollow *hollow,
                               const struct root *root, double scale)
{
    double size = magnitude(root->z) + scale;
    /* On the other sheet the wall has the opposite impedance, which moves a root a little. */
    bool other_sheet = hollow->wall == stack->layers && fabs(cimag(root->log_offset)) > PI;
    return hollow->leak * size +
           (other_sheet ? 4 * size / sqrt(medium_size(&stack->layer[hollow->wall].medium, false)) : 0);
}

/* Looks a root up among all the modes above it, which are solved for if need be. False if memory runs out. */
static bool look_up(struct rankings *known, const struct function *function, const struct root *root,
                    const struct hollow *hollow, struct mode_name *name)
{
    const struct stack *stack = stack_of(function);
    struct ranking **ranking = &known->ranking[hollow ? hollow->wall : 0];
    double tolerance = ROOT_TOLERANCE * (magnitude(root->z) + function->span) + root->error;
    struct box box = {known->lowest - 2 * tolerance, 0};
    if (hollow) {
        double scale = function->span + (norm2(stack->k) + 1 / norm2(stack->layer[hollow->wall - 1].radius));
        tolerance += hollow_tolerance(stack, hollow, root, scale);
        box = box_above(function, root, scale);
    }
    if (hollow && *ranking && !box_holds(box_widened((*ranking)->box, -tolerance), root->z)) {
        ranking_free(*ranking);
        *ranking = NULL;
    }
    known->searched = true;
    if (!*ranking && !(*ranking = ranking_new(function, hollow, box)))
        return false;
    struct mode_name ranked = name_in_ranking(
        *ranking, root, !hollow && unfolds(function) && magnitude(root->offset) < magnitude(root->z),
        tolerance);
    if (ranked.family == name->family || (ranked.family == TEM && name->family == TM))
        *name = (struct mode_name){ranked.family, ranked.family == TEM ? 0 : ranked.radial,
                                   ranked.scalar_radial, 0};
    else
        known->incomplete = true;
    return true;
}

bool name_mode(struct rankings *known, const struct function *function, const struct root *root, int place,
               const struct layered_mode *mode, struct mode_name *name)
{
    struct hollow found;
    const struct hollow *hollow = is_of_beta(function) && hollow_of(mode, &found) ? &found : NULL;
    *name = (struct mode_name){family_in(mode, hollow, hollow ? hollow->wall : 0), 0, 0, 0};
    bool resonance = !mode->stack.geometry->has_axis && mode->stack.unknown == WAVENUMBER;
    if (!is_of_beta(function) && !resonance)
        return true;
    if (is_of_beta(function) && !has_half_plane(function)) { /* no mode is the first, so none has a place */
        bool has_nodes = mode->stack.geometry->flat &&
                         (mode_decays(mode) || (mode->stack.bend > 0 && !bend_creeps(&mode->stack)));
        name->radial = has_nodes ? rank_by_nodes(mode) : 0;
        return true;
    }
    if (resonance || (!hollow && !root_in_half_plane(root))) {
        name->radial = name->scalar_radial = core_mode_rank(mode, name->family);
        return true;
    }
    if (place != known->place + 1 || !name->family ||
        (hollow && (hollow->first > 0 || hollow->wall < mode->stack.layers)))
        return look_up(known, function, root, hollow, name);
    known->place = place;
    *name = next_name(&known->seen, mode, hollow, name->family);
    return true;
}

void rankings_free(struct rankings *known)
{
    for (size_t i = 0; i < COUNT(known->ranking) && known->searched; i++)
        ranking_free(known->ranking[i]);
}
