/*
 * A function with one branch point b, of a logarithm or a square root, that can be continued past its cut.
 * Near b the count is in t = log(z − b), where a sector is a strip and a root may be as close to b as it
 * likes.
 */
#include "roots/domain/domains.h"

#include "roots/count/subdivide.h"
#include "roots/domain/membership.h"
#include "roots/moments/newton.h"

/* The tail's slope may be tiny, so it is taken this much farther left in t, where the other terms are too. */
#define TAIL_LEAD 30
#define TAIL_END (-1e100) /* a second value of t, for a secant */

/* Of |Im b|: an edge nearer to the branch point than this goes round it instead. */
#define GRAZING 1e-6

#define SECTOR_OVERLAP 1.5 /* a sector's radius over the half-side of its square: a little more than √2 */
#define LEAST_SQUARE 1e-3  /* of the largest square that fits, so that flat charts keep away from b */
#define LEAST_MARGIN 1e-11 /* of |Re b|, so that an edge is not lost in rounding */

/*
 * Panels end at these values of Re t − unit. F hardly changes left of them, so panels there can be long. If F
 * settles as exp(t/2) and not as exp(t), the strip is longer than SLOW_LENGTH, and has one more knot.
 */
static const double knots[] = {-1.3, 4.1, 9.3, 14.9};
#define SLOW_KNOT (-17)
#define SLOW_LENGTH 85

double branch_point_knot(const struct search *search, double complex a, double complex b)
{
    double unit = search->function->domain.unit, slow = unit + SLOW_KNOT;
    for (size_t i = 0; i < COUNT(knots); i++)
        if (unit + knots[i] > creal(a) + 1 && unit + knots[i] < creal(b) - 2)
            return unit + knots[i];
    return creal(a) < slow - SLOW_LENGTH && creal(b) > slow + 2 ? slow : NAN;
}

/* Left of `near`, F is linear in t = log(z − branch), and one step lands on its root however far away. */
static void solve_tail(struct search *search)
{
    const struct function *function = search->function;
    double complex t[2] = {function->domain.unfolding.near - TAIL_LEAD, TAIL_END};
    struct sample s[2];
    search_evaluate(search, search->derivative_free ? 2 : 1, t, s);
    struct point root = {.order = 1};
    root.x = t[0] -
             (search->derivative_free ? secant_step(s[0], s[1], t[0] - t[1], 0) : quotient(s[0].f, s[0].df));
    if (!is_finite(root.x) || creal(root.x) > function->domain.unfolding.near + 8)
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
    if (function->domain.unfolding.tail)
        solve_tail(c->search);
    struct box strip = {CMPLX(smaller(function->domain.unfolding.near, far - 1), first - c->margin),
                        CMPLX(far, last + c->margin)};
    return subdivide(c->search, strip, NULL, c->record_gaps);
}

/*
 * The half-plane right of the branch point: a sector, and where that stops short, three boxes round it. The
 * boxes leave out what is left of `left`, and keep clear of a second branch point.
 */
static bool cover_half_plane(const struct cover *c, double left)
{
    const struct domain *d = &c->search->function->domain;
    double complex b = d->cut.branch;
    double side = exp(d->unfolding.sector) / SECTOR_OVERLAP, reach = d->half_plane.reach;
    bool clean = cover_sector(c, -PI / 2, PI / 2, d->unfolding.sector);
    if (d->unfolding.sector >= log(reach))
        return clean;
    double margin = c->margin * smaller(side, c->search->function->span + 64 * exp(d->unit)) +
                    LEAST_MARGIN * fabs(creal(b));
    if (d->second.exists && d->second.branch != b)
        margin = smaller(margin, larger(creal(b - d->second.branch) / 2, 0));
    margin = smaller(margin, creal(b) - left);
    const struct box boxes[] = {{b + CMPLX(-margin, -reach), b + CMPLX(reach, -side)},
                                {b + CMPLX(-margin, side), b + CMPLX(reach, reach)},
                                {b + CMPLX(side, -side), b + CMPLX(reach, side)}};
    for (size_t i = 0; i < COUNT(boxes); i++)
        clean = clean && cover_flat(c, boxes[i], 0);
    return clean;
}

/*
 * A box clear of the branch point. If the cut crosses it, each side is continued over the whole box in turn.
 */
static bool cover_unfolded(const struct cover *c, struct box box)
{
    const struct function *function = c->search->function;
    if (box_is_empty(box))
        return true;
    if (!ray_meets(function->domain.cut.branch, direction(function->domain.cut.angle), box))
        return cover_flat(c, box, function->domain.cut.angle + PI);
    /* The box is convex, so it lies within half a turn of the cut, which passes through it. */
    return cover_flat(c, box, function->domain.cut.angle) &&
           cover_flat(c, box, function->domain.cut.angle + 2 * PI);
}

/* A disc round the branch point, and the four boxes that a square inside that disc leaves over. */
static bool cover_branch_point(const struct cover *c, struct box box)
{
    const struct function *function = c->search->function;
    double complex half = box_half(box);
    double side = smaller(smaller(creal(half), cimag(half)) / 3, exp(function->domain.unfolding.horizon) / 3);
    side = smaller(side, 8 * exp(function->domain.unit) +
                             LEAST_SQUARE * side); /* flat charts are better where roots crowd */
    side = smaller(side, exclusions_distance(c->exclusions, function->domain.cut.branch) / 2);
    struct box square = box_around(function->domain.cut.branch, side, side), rest[4];
    if (!box_meets(box, square) || side == 0)
        return cover_unfolded(c, box);
    box_without(box, square, rest);
    bool clean = cover_sector(c, function->domain.cut.angle, function->domain.cut.angle + 2 * PI,
                              log(SECTOR_OVERLAP * side));
    for (size_t i = 0; i < COUNT(rest); i++)
        clean = clean && cover_unfolded(c, rest[i]);
    return clean;
}

bool branch_point_cover(const struct cover *c)
{
    const struct domain *d = &c->search->function->domain;
    struct box box = c->region->box;
    if (c->region->kind == SHAPE_HALF_PLANE)
        return cover_half_plane(c, -INFINITY);
    if (c->region->kind == SHAPE_RIGHT_PART) {
        box = right_part_box(c);
        return creal(box.lo - d->cut.branch) < GRAZING * fabs(cimag(d->cut.branch))
                   ? cover_flat(c, box, 0) && cover_half_plane(c, creal(box.lo))
                   : cover_right_part(c);
    }
    if (d->unfolding.right_half)
        box.lo = CMPLX(larger(creal(box.lo), 0), cimag(box.lo));
    return (d->unfolding.right_half && creal(box.hi) <= 0) || cover_branch_point(c, cover_widened(c, box));
}

/* The sheet is closed: a root on the cut is reported from the side that it belongs to. */
bool branch_point_on_sheet(struct search *search, struct root *root)
{
    double angle = search->function->domain.cut.angle,
           beyond = fabs(cimag(root->log_offset) - (angle + PI)) - PI;
    if (fabs(beyond) > 64 * (root->log_error + DBL_EPSILON))
        return beyond < 0;
    /* An imaginary part of 1e-20 is lost in theta. If the cut lies along an axis, the polished offset keeps
     * it. */
    double complex along = direction(angle), offset = root_polished(search, *root).offset;
    double side = cimag(offset * conj(along)) * (cimag(root->log_offset) < angle + PI ? 1 : -1);
    return creal(along) * cimag(along) != 0 || side >= 0;
}

const struct domain_type branch_point_domain = {
    true, count_in_cells, branch_point_cover, branch_point_on_sheet, NULL, branch_point_knot};
