/*
 * Counts the roots of a formula that has cuts. The formula's steps that have cuts, such as sqrt and log, are
 * taken from the innermost out:
 *
 *     1. The solver finds the step's branch points: where its argument is at the end of a cut, or has a pole.
 *     2. Each gets a small square hole, and the cell is divided into parts that go round the holes.
 *     3. In each part the step keeps clear of its cut, or is continued across it from each side in turn.
 *
 * After the last step the formula is analytic in its cell but for poles, and is searched like any function. A
 * root is kept if the continued formula is the principal one there.
 */
#include "formula/cuts/cuts.h"

#include "formula/cuts/branch.h"
#include "formula/cuts/branch_point.h"
#include "formula/cuts/crossings.h"
#include "formula/cuts/essential.h"
#include "formula/cuts/near_cut.h"
#include "formula/cuts/opposite_sides.h"
#include "roots/count/cover.h"
#include "roots/domain/membership.h"

#include <stdlib.h>

#define OVERLAP 0.02        /* of a cell: its parts overlap, so that no small feature lies only on an edge */
#define SMALLEST_HOLE 1e-24 /* of the region, for a branch point at zero */
#define LARGEST_HOLE 1e-4   /* of the region */
#define FEW_HOLES 4         /* a cell with more is halved first */
#define DEEPEST 200         /* halvings of a cell whose argument turns too far */
#define MOST_CELLS 20000
#define WORK_ON_HOLES 200000 /* evaluations, enough for a thousand branch points of one step */
#define MOST_WORK 20000000   /* evaluations; a branch point takes some tens of thousands */

#define MOST_ROUNDING 1e-6 /* the most that is added to a root's error for rounding, relative to |z| */
#define HOLE_CORE 0.6      /* of a hole's side; a cell that meets only its rim is clear of the branch point */
#define SLIVER 1e-3        /* of a hole's side; a narrower part beside it is covered by the overlap */
#define LEAST_MARGIN 1e-9  /* relative to |z|: ten times HOLE_CLEARANCE */

struct walk {
    struct search *search;
    const struct shape *region;
    struct code code; /* a copy, whose continuations are those of the cell in hand */
    size_t cells;
    struct box *holes; /* the holes of each step taken so far, in order */
    size_t hole_count, hole_capacity;
};

static void walk_from(struct walk *w, size_t index, struct box cell);

/* Adds roots to the search, but for those that an overlapping cell has found already. */
static void adopt(struct search *search, const struct root *roots, size_t count)
{
    size_t known = search->root_count;
    bool *taken = calloc(known + 1, sizeof *taken);
    search->out_of_memory |= !taken;
    for (const struct root *r = roots; r != roots + count && taken; r++) {
        struct root root = root_at(search->function, r->z);
        root.order = r->order;
        root.error = r->error;
        search_adopt(search, root, known, taken);
    }
    free(taken);
}

/*
 * A search that has found a function's roots and poles in a cell, in at most `most` evaluations unless that
 * is 0. A NULL function means that memory ran out.
 */
static struct search search_cell(struct walk *w, const struct function *function, struct box cell,
                                 size_t most)
{
    struct search own = search_delegate(w->search, function, most);
    w->search->out_of_memory |= !function;
    if (function)
        count_in_cells(&own, &(struct shape){SHAPE_BOX, cell});
    return own;
}

/* Takes over the gaps and the evaluations of a search from search_cell, and frees it and its function. */
static void end_search(struct walk *w, struct function *function, struct search *own)
{
    for (size_t i = 0; i < own->gap_count; i++)
        if (shape_meets(w->region, own->gaps[i].box))
            search_give_up(w->search, own->gaps[i].box, own->gaps[i].reason);
    search_absorb(w->search, own);
    function_free(function);
}

static void search_whole_formula(struct walk *w, struct box cell)
{
    struct function *function =
        branch_function(code_extended(w->code, "", 0), &(struct fence){cell, w->holes, w->hole_count},
                        essential_singularities);
    struct search own = search_cell(w, function, cell, 0);
    /* With its rounding in its error, a root that two cells find is seen to be one. */
    for (struct root *r = own.roots; r != own.roots + own.root_count; r++)
        r->error +=
            r->order == 1 ? smaller(branch_rounding(function, r->z), MOST_ROUNDING * magnitude(r->z)) : 0;
    search_keep(&own, &(struct shape){SHAPE_BOX, cell}, 1);
    adopt(w->search, own.roots, own.root_count);
    end_search(w, function, &own);
}

static void add_hole(struct walk *w, struct box box)
{
    struct box *holes = grow(w->holes, &w->hole_capacity, w->hole_count + 1, sizeof *holes);
    w->search->out_of_memory |= !holes;
    if (holes) {
        w->holes = holes;
        holes[w->hole_count++] = box;
    }
}

/*
 * Makes the hole round the branch point b, and finds any root inside it. `argument` is zero at b, or has a
 * pole there.
 */
static void make_hole(struct walk *w, struct program *argument, const struct root *b)
{
    struct program *whole = program_of(w->search->function);
    double size = magnitude(box_half(w->region->box));
    double reach = HOLE_CLEARANCE * magnitude(b->z) + SMALLEST_HOLE * size + 16 * b->error + DBL_MIN;
    double crowded = crowded_reach(code_of(w->search->function), b->z, reach, size / 128);
    if (crowded > 0) {
        add_hole(w, box_around(b->z, crowded, crowded));
        if (shape_meets(w->region, box_around(b->z, crowded, crowded)))
            search_give_up(w->search, box_around(b->z, crowded, crowded), ESSENTIAL);
        return;
    }
    reach = reach_above_rounding(argument, b->z, reach, LARGEST_HOLE * size);
    reach = reach_above_rounding(whole, b->z, reach, LARGEST_HOLE * size);
    struct box hole = box_around(b->z, reach, reach);
    add_hole(w, hole);
    struct hole_roots found =
        shape_meets(w->region, hole) ? roots_in_hole(whole, b->z, reach) : (struct hole_roots){0};
    adopt(w->search, found.root, (size_t)found.count);
    if (found.doubt)
        search_give_up(w->search, hole, found.doubt);
}

static bool is_in_hole(const struct walk *w, double complex z)
{
    for (size_t i = 0; i < w->hole_count; i++)
        if (box_holds(w->holes[i], z))
            return true;
    return false;
}

/* Makes a hole at each branch point of a step: where its argument is at the end of a cut, or has a pole. */
static void find_holes(struct walk *w, const struct instruction *step, struct box cell)
{
    const struct ray *rays = instruction_rays(step);
    const char *outer =
        step->operation == CALL && builtins[step->which].branches_at ? builtins[step->which].branches_at : "";
    for (int i = 0; i < MOST_RAYS && rays[i].along != 0; i++) {
        struct function *function =
            branch_function(code_extended(code_argument(step), outer, rays[i].from),
                            &(struct fence){cell, w->holes, w->hole_count}, essential_singularities);
        if (function) /* a branch point at 0 needs all its digits */
            program_of(function)->shift_at_zero = 0;
        struct search own = search_cell(w, function, cell, WORK_ON_HOLES);
        for (const struct root *b = own.roots; b != own.roots + own.root_count; b++)
            if (b->order != 0 && !is_in_hole(w, b->z) &&
                box_holds(box_widened(cell, OVERLAP * magnitude(box_half(cell))), b->z))
                make_hole(w, program_of(function), b);
        for (size_t g = 0; g < own.gap_count; g++)
            add_hole(w, own.gaps[g].box);
        end_search(w, function, &own);
    }
}

static void halve(struct box cell, struct box halves[2])
{
    double complex size = cell.hi - cell.lo,
                   less = creal(size) > cimag(size) ? creal(size) : CMPLX(0, cimag(size));
    halves[0] = (struct box){cell.lo, cell.hi - (1 - OFF_CENTRE - OVERLAP / 2) * less};
    halves[1] = (struct box){cell.lo + (OFF_CENTRE - OVERLAP / 2) * less, cell.hi};
}

/* Gives this continuation to the step, and to every later step that shares its cuts and argument. */
static void set_sides(struct walk *w, size_t index, struct continuation across)
{
    for (size_t i = w->code.length; i-- > index;)
        if (share_cuts(&w->code.step[index], &w->code.step[i]))
            w->code.step[i].across = across;
}

/* Whether a step has no cut, or takes its side from an earlier step. */
static bool is_settled(const struct walk *w, size_t index)
{
    const struct instruction *step = &w->code.step[index];
    bool settled = !step_has_cut(step);
    for (size_t i = 0; i < index && !settled; i++)
        settled = share_cuts(&w->code.step[i], step);
    return settled;
}

/* Whether this step's side may hold somewhere in the cell together with that of each earlier step. */
static bool can_be_principal(const struct walk *w, size_t index, struct box cell)
{
    const struct instruction *step = w->code.step;
    for (size_t i = 0; i < index && step[index].across.side; i++)
        if (step[i].across.side && !is_settled(w, i) &&
            sides_exclude_each_other(&step[i], &step[index], cell))
            return false;
    return true;
}

/*
 * Goes on to the next step with each side of this step's cut, in a cell that holds none of its branch points.
 * The cell is halved until the argument crosses at most one cut.
 */
static void take_sides(struct walk *w, size_t index, struct box cell, int depth)
{
    struct continuation across = {0};
    if (!shape_meets(w->region, cell))
        return;
    if (depth == DEEPEST || ++w->cells > MOST_CELLS || w->search->evaluations > MOST_WORK ||
        search_over_budget(w->search) || w->search->out_of_memory || w->search->root_count >= MAX_ROOTS) {
        search_give_up(w->search, cell,
                       depth == DEEPEST ? "the cuts of the formula crowd together here"
                                        : "the cap on work for one case was reached");
        return;
    }
    enum crossing crossing = crossing_in(&w->code.step[index], &(struct fence){cell, w->holes, w->hole_count},
                                         &across, &w->search->evaluations);
    if (crossing == CROSSES_UNKNOWN) {
        search_give_up(w->search, cell, "precision ran out in the argument of a function that has a cut");
        return;
    }
    if (crossing == CROSSES_MORE) {
        struct box halves[2];
        halve(cell, halves);
        for (int i = 0; i < 2; i++)
            take_sides(w, index, halves[i], depth + 1);
        return;
    }
    for (across.side = -(crossing == CROSSES_ONE); across.side <= 1; across.side += 2) {
        set_sides(w, index, across);
        if (can_be_principal(w, index, cell))
            walk_from(w, index + 1, cell);
    }
}

/*
 * Divides the cell round the hole nearest its middle, and so on for the other holes. The parts are those left
 * and right of the hole, and narrow ones above and below it that overlap them. No long edge then runs along
 * the real axis, where roots and cuts so often lie.
 */
static void go_round(struct walk *w, size_t index, struct box cell, size_t first_hole)
{
    struct box hole = {0, 0}, rest[4];
    size_t count = 0;
    for (size_t i = first_hole; i < w->hole_count; i++) {
        struct box h = w->holes[i];
        double complex core = HOLE_CORE * box_half(h), middle = box_centre(cell);
        if (!box_is_empty(box_overlap(cell, box_around(box_centre(h), creal(core), cimag(core)))) &&
            (count++ == 0 || magnitude(box_centre(h) - middle) < magnitude(box_centre(hole) - middle)))
            hole = h;
    }
    if (count == 0 || !shape_meets(w->region, cell)) {
        take_sides(w, index, cell, 0);
        return;
    }
    if (count > FEW_HOLES && magnitude(box_half(cell)) > 16 * magnitude(box_half(hole))) {
        halve(cell, rest);
        for (int i = 0; i < 2; i++)
            go_round(w, index, rest[i], first_hole);
        return;
    }
    box_without(cell, hole, rest);
    for (int i = 0; i < 4; i++) {
        double wider = i < 2 || box_is_empty(rest[i]) ? 0 : OVERLAP * cimag(box_half(rest[i]));
        rest[i] = box_overlap(cell, (struct box){rest[i].lo - wider, rest[i].hi + wider});
        if (!box_is_empty(rest[i]) && (i >= 2 || creal(box_half(rest[i])) > SLIVER * creal(box_half(hole))))
            go_round(w, index, rest[i], first_hole);
    }
}

static void walk_from(struct walk *w, size_t index, struct box cell)
{
    /* Deal with the next step that has a cut; or, if there is none, search the cell. */
    size_t first_hole = w->hole_count;
    while (index < w->code.length && is_settled(w, index))
        index++;
    if (index == w->code.length) {
        search_whole_formula(w, cell);
        return;
    }
    find_holes(w, &w->code.step[index], cell);
    go_round(w, index, cell, first_hole);
    w->hole_count = first_hole;
}

static void count(struct search *search, const struct shape *region)
{
    double size = margin_base(region->box);
    double margin = 2 * WIDEST_MARGIN * size + LEAST_MARGIN * magnitude(box_centre(region->box));
    struct walk w = {
        .search = search, .region = region, .code = code_extended(*code_of(search->function), "", 0)};
    search->out_of_memory |= !w.code.step;
    if (w.code.step)
        walk_from(&w, 0, box_widened(region->box, margin + (size > 0 ? 0 : POINT_MARGIN)));
    free(w.code.step);
    free(w.holes);
}

const struct domain_type formula_cuts_domain = {.count = count, .polish = polish_near_cuts};
