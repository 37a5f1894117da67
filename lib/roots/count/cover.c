#include "roots/count/cover.h"

#include "roots/contour/fence.h"
#include "roots/count/exclusions.h"
#include "roots/count/subdivide.h"
#include "roots/moments/newton.h"

/*
 * Contours run a little outside the region, so that a root on its edge is inside. If the function misbehaves
 * in that margin we try a narrower one, and only with the last is the trouble held to be the region's.
 */
static const double margins[] = {0.0213, 3.1e-4, 2.3e-8};

/* A declared cut gets this share of the region's size, and of |branch|, as clearance: enough to beat
 * rounding. */
#define CUT_CLEARANCE 1e-12
#define BRANCH_CLEARANCE 1e-10

/* The tail's slope goes as the square of the distance from cutoff, so it is taken this much farther left. */
#define TAIL_LEAD 30

/* Of |Im branch|; an edge nearer to the branch point than this goes round it instead. */
#define GRAZING 1e-6

struct cover {
    struct search *search;
    const struct shape *region;
    double margin; /* relative */
    bool record_gaps;
    const struct exclusions *exclusions;
};

/* Left of `near`, F is linear in t = log(z − branch), and one step lands on its root however far away. */
static void solve_tail(struct search *search)
{
    const struct function *function = search->function;
    double complex t[2] = {function->unfolding->near - TAIL_LEAD, -1e100};
    struct sample s[2];
    search_evaluate(search, search->derivative_free ? 2 : 1, t, s);
    struct point root = {.order = 1};
    root.x = t[0] -
             (search->derivative_free ? secant_step(s[0], s[1], t[0] - t[1], 0) : quotient(s[0].f, s[0].df));
    if (!is_finite(root.x) || creal(root.x) > function->unfolding->near + 8)
        return; /* the strip holds it, if anything does */
    root.error = resolution(search, root.x);
    gather_neighbours(search, (struct box){root.x, root.x}, 1);
    if (!coinciding(search, root))
        admit(search, root);
}

/* The sector first < theta < last, from the branch point itself out to exp(far). */
static bool cover_sector(const struct cover *c, double first, double last, double far)
{
    const struct function *function = c->search->function;
    c->search->chart = logarithmic_chart(function);
    if (function->unfolding->tail)
        solve_tail(c->search);
    struct box strip = {CMPLX(smaller(function->unfolding->near, far - 1), first - c->margin),
                        CMPLX(far, last + c->margin)};
    return subdivide(c->search, strip, NULL, c->record_gaps);
}

static bool cover_flat(const struct cover *c, struct box box, double theta);

static bool cover_parts(const struct cover *c, const struct box parts[4], double theta)
{
    bool clean = true;
    for (int i = 0; i < 4; i++)
        clean = clean && (box_is_empty(parts[i]) || cover_flat(c, parts[i], theta));
    return clean;
}

/* How far left of the guided region a contour may go, and keep clear of a second branch point. */
static double left_room(const struct function *function)
{
    return function->second.exists && function->second.branch != function->cut.branch
               ? larger(creal(function->cut.branch - function->second.branch) / 2, 0)
               : INFINITY;
}

static bool cover_flat(const struct cover *c, struct box box, double theta)
{
    const struct function *function = c->search->function;
    const struct shape *region = is_guided_shape(c->region) ? NULL : c->region;
    struct box rest[4];
    if (exclusions_cut(c->exclusions, box, rest))
        return cover_parts(c, rest, theta);
    double complex held = has_remote_branch(function) ? box_nearest(box, 0) : box_centre(box);
    c->search->chart = flat_chart(function, held, theta);
    double complex origin = c->search->chart.origin;
    if (has_remote_branch(
            function)) { /* the roots that matter fill a tiny part of such a box, so find them first */
        double size = 16 * (function->span + exp(function->unit));
        struct box inner = box_overlap(box, box_around(0, size, size));
        if (origin == 0 && box_holds(box_around(0, size / 2, size / 2), held) &&
            magnitude(box_half(box)) > 16 * size && !subdivide(c->search, inner, region, false) &&
            !c->record_gaps)
            return false;
    }
    return subdivide(c->search, (struct box){box.lo - origin, box.hi - origin}, region, c->record_gaps);
}

/*
 * The half-plane right of the branch point: a sector, and where that stops short, three boxes round it. The
 * boxes leave out what is left of `left`.
 */
static bool cover_guided(const struct cover *c, double left)
{
    const struct function *function = c->search->function;
    if (!function->unfolding) { /* as inside a wall */
        double margin = c->margin * 16 * exp(function->unit);
        return cover_flat(
            c, (struct box){CMPLX(-margin, -function->reach), CMPLX(function->reach, function->reach)}, 0);
    }
    bool clean = cover_sector(c, -PI / 2, PI / 2, function->unfolding->sector);
    if (function->unfolding->sector >= log(function->reach))
        return clean;
    double complex b = function->cut.branch;
    double side = exp(function->unfolding->sector) / 1.5, reach = function->reach;
    double margin =
        c->margin * smaller(side, function->span + 64 * exp(function->unit)) + 1e-11 * fabs(creal(b));
    margin = smaller(smaller(margin, left_room(function)), creal(b) - left);
    const struct box boxes[] = {{b + CMPLX(-margin, -reach), b + CMPLX(reach, -side)},
                                {b + CMPLX(-margin, side), b + CMPLX(reach, reach)},
                                {b + CMPLX(side, -side), b + CMPLX(reach, side)}};
    for (size_t i = 0; i < COUNT(boxes); i++)
        clean = clean && cover_flat(c, boxes[i], 0);
    return clean;
}

/*
 * The box where most roots are, and then the whole half-plane from its left edge on, as far as roots can lie.
 */
static bool cover_above(const struct cover *c)
{
    const struct function *function = c->search->function;
    double complex b = function->cut.branch;
    double reach = function->reach;
    /*
     * A thick cladding's roots may crowd just left of the edge, so the margin is no wider than their spacing.
     */
    double size = smaller(creal(box_half(c->region->box)), 64 * exp(function->unit));
    struct box inner = box_widened(c->region->box, c->margin * size + 1e-13 * fabs(creal(c->region->box.lo)));
    /* A good conductor's branch point is so far up that the edge would pass it within rounding. */
    if (function->unfolding && creal(inner.lo - b) < GRAZING * fabs(cimag(b)))
        return cover_flat(c, inner, 0) && cover_guided(c, creal(inner.lo));
    struct box whole =
        box_union(inner, (struct box){CMPLX(creal(inner.lo), cimag(b) - reach), b + CMPLX(reach, reach)});
    return cover_flat(c, inner, 0) && cover_flat(c, whole, 0);
}

/*
 * A box clear of the branch point. If the cut crosses it, each side is continued over the whole box in turn.
 */
static bool cover_unfolded(const struct cover *c, struct box box)
{
    const struct function *function = c->search->function;
    if (box_is_empty(box))
        return true;
    if (!ray_meets(function->cut.branch, direction(function->cut.angle), box))
        return cover_flat(c, box, function->cut.angle + PI);
    /* The box is convex, so it lies within half a turn of the cut, which passes through it. */
    return cover_flat(c, box, function->cut.angle) && cover_flat(c, box, function->cut.angle + 2 * PI);
}

/* A disc round the branch point, and the four boxes that a square inside that disc leaves over. */
static bool cover_branch_point(const struct cover *c, struct box box)
{
    const struct function *function = c->search->function;
    double complex half = box_half(box);
    double side = smaller(smaller(creal(half), cimag(half)) / 3, exp(function->unfolding->horizon) / 3);
    side =
        smaller(side, 8 * exp(function->unit) + 1e-3 * side); /* flat charts are better where roots crowd */
    side = smaller(side, exclusions_distance(c->exclusions, function->cut.branch) / 2);
    struct box square = box_around(function->cut.branch, side, side), rest[4];
    if (!box_meets(box, square) || side == 0)
        return cover_unfolded(c, box);
    box_without(box, square, rest);
    bool clean = cover_sector(c, function->cut.angle, function->cut.angle + 2 * PI, log(1.5 * side));
    for (size_t i = 0; i < COUNT(rest); i++)
        clean = clean && cover_unfolded(c, rest[i]);
    return clean;
}

/* We cannot see across a declared cut. Turned so that it runs left, three boxes cover all but a slit round
 * it. */
static bool cover_round_cut(const struct cover *c, struct box box)
{
    const struct function *function = c->search->function;
    double complex turn = -direction(function->cut.angle), half = box_half(box);
    double complex centre = (box_centre(box) - function->cut.branch) * conj(turn);
    double along = fabs(creal(turn)), across = fabs(cimag(turn));
    struct box all = box_around(centre, along * creal(half) + across * cimag(half),
                                across * creal(half) + along * cimag(half));
    double slit = CUT_CLEARANCE * magnitude(half) + BRANCH_CLEARANCE * magnitude(function->cut.branch);
    const struct box sides[] = {{CMPLX(-INFINITY, slit), CMPLX(slit, INFINITY)},
                                {CMPLX(-INFINITY, -INFINITY), CMPLX(slit, -slit)},
                                {CMPLX(slit, -INFINITY), CMPLX(INFINITY, INFINITY)}};
    bool clean = true;
    c->search->chart =
        (struct chart){.origin = function->cut.branch, .turn = turn, .theta = function->cut.angle + PI};
    for (size_t i = 0; i < COUNT(sides); i++)
        if (clean && box_meets(all, sides[i]))
            clean = subdivide(c->search, box_overlap(all, sides[i]), c->region, c->record_gaps);
    return clean;
}

static bool cover(const struct cover *c)
{
    const struct function *function = c->search->function;
    if (c->region->kind == SHAPE_GUIDED)
        return cover_guided(c, -INFINITY);
    if (c->region->kind == SHAPE_ABOVE)
        return cover_above(c);

    struct box box = c->region->box;
    bool right_half = function->unfolding && function->unfolding->right_half;
    if (right_half && creal(box.hi) <= 0)
        return true;
    if (right_half)
        box.lo = CMPLX(larger(creal(box.lo), 0), cimag(box.lo));
    double complex half = box_half(box);
    double size = larger(smaller(creal(half), cimag(half)), 0.05 * larger(creal(half), cimag(half)));
    double least = 1e-11 * (magnitude(box_centre(box)) + function->span) + (size > 0 ? 0 : 1e-100);
    double apart = function->second.exists ? magnitude(function->second.branch - function->cut.branch) : 0;
    double room = apart > 0
                      ? larger(magnitude(box_nearest(box, function->second.branch) - function->second.branch),
                               apart / 4) /
                            2
                      : INFINITY;
    box = box_widened(box, smaller(larger(2 * c->margin * size, least), room));
    box = function->fence ? box_overlap(box, function->fence->cell) : box;
    if (function->unfolding)
        return cover_branch_point(c, box);
    if (function->cut.exists && ray_meets(function->cut.branch, direction(function->cut.angle), box))
        return cover_round_cut(c, box);
    return cover_flat(c, box, function->cut.angle + PI);
}

void search_region(struct search *search, const struct shape *region)
{
    if (search->function->obstacle) {
        search_give_up(search, region->box, search->function->obstacle);
        return;
    }
    struct exclusions exclusions;
    exclusions_find(&exclusions, search, region);
    for (size_t i = search->function->fence ? COUNT(margins) - 1 : 0; i < COUNT(margins); i++)
        if (cover(&(struct cover){search, region, margins[i], i + 1 == COUNT(margins), &exclusions}))
            break;
}
