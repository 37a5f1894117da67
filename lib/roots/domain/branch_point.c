/*
 * The domain of a function that has one branch point b, of a logarithm or a square root, and can be continued
 * past its cut. Near b the count is in t = log(z − b). A sector about b is then a rectangular strip, and a
 * root can be resolved however close to b it lies.
 */
#include "roots/domain/domains.h"

#include "roots/count/subdivide.h"
#include "roots/domain/membership.h"
#include "roots/moments/newton.h"

/*
 * The tail is the range of t in which F is linear (see struct unfolding). Its slope may be tiny, so it is
 * sampled this much farther left, where the terms that are not linear are negligible even beside that slope.
 */
#define TAIL_LEAD 30
#define TAIL_END (-1e100) /* a second value of t, for a secant */

/* If the left edge of a SHAPE_RIGHT_PART is within this share of |Im b| of b, the count goes round b. */
#define GRAZING 1e-6

#define SECTOR_OVERLAP 1.5 /* a sector's radius over the half-side of its square: a little more than √2 */
#define LEAST_SQUARE 1e-3  /* of the largest square that fits, so that flat charts keep away from b */
#define LEAST_MARGIN 1e-11 /* of |Re b|, so that an edge is not lost in rounding */

/*
 * Knots are the values of Re t − log_scale at which panels end. F hardly changes left of them, so panels
 * there can be long. If F approaches its limit as exp(t/2) and not as exp(t), the strip is longer than
 * SLOW_LENGTH, and gets one more knot at SLOW_KNOT.
 */
static const double knots[] = {-2, 5, 9.8, 14.9};
#define SLOW_KNOT (-17)
#define SLOW_LENGTH 85

double branch_point_knot(const struct search *search, double complex a, double complex b)
{
    double unit = search->function->domain.log_scale, slow = unit + SLOW_KNOT;
    for (size_t i = 0; i < COUNT(knots); i++)
        if (unit + knots[i] > creal(a) + 1 && unit + knots[i] < creal(b) - 2)
            return unit + knots[i];
    return creal(a) < slow - SLOW_LENGTH && creal(b) > slow + 2 ? slow : NAN;
}

/*
 * Left of unfolding.near, F is linear in t, so one step of Newton's or the secant method lands on the root
 * there, however far away it is.
 */
static void solve_tail(struct search *search)
{
    double near = search->function->domain.unfolding.near;
    double complex t[2] = {near - TAIL_LEAD, TAIL_END};
    struct sample s[2];
    search_evaluate(search, search->derivative_free ? 2 : 1, t, s);
    struct point root = {.order = 1};
    root.x = t[0] -
             (search->derivative_free ? secant_step(s[0], s[1], t[0] - t[1], 0) : quotient(s[0].f, s[0].df));
    if (!is_finite(root.x) || creal(root.x) > near + 8)
        return; /* any root is in the strip, where the count will find it */
    root.error = resolution(search, root.x);
    gather_neighbours(search, (struct box){root.x, root.x}, 1);
    if (!coinciding(search, root))
        admit(search, root);
}

/*
 * The same where F = c·(1 + p·u + q·u²), with u = t − t_0. F′/F at t_0 is p, and F at a second point, about
 * as far off as the roots, gives q.
 */
static void solve_quadratic_tail(struct search *search)
{
    double near = search->function->domain.unfolding.near;
    double complex t[2] = {near - TAIL_LEAD}, x[2];
    struct sample s[2];
    search->function->type->evaluate(search->function, &search->chart, 1, t, WANT_SLOPE | WANT_VALUE, s);
    double complex p = quotient(s->df, s->f), u = -smaller(1 / magnitude(p), -TAIL_END);
    t[1] = t[0] + u;
    search->function->type->evaluate(search->function, &search->chart, 1, t + 1, WANT_VALUE, s + 1);
    search->evaluations += 2;
    double complex q = (quotient(s[1].f, s->f) * cexp(s[1].scale - s->scale) - 1 - p * u) / (u * u);
    double complex larger_root = -(p + sqrt_facing(p * p - 4 * q, p)) / 2;
    x[0] = t[0] + reciprocal(larger_root);
    x[1] = t[0] + quotient(larger_root, q);
    if (!is_finite(x[0] + x[1]))
        return;
    for (size_t k = 0; k < search->root_count; k++)
        if (creal(search->roots[k].log_offset) < near)
            return; /* they are known already */
    for (size_t i = 0; i < COUNT(x); i++)
        if (creal(x[i]) < near)
            search_append(search,
                          root_from_chart(search, (struct point){x[i], 1, resolution(search, x[i]), 0}));
}

/* Counts in the sector first < arg(z − b) < last, from b itself out to a distance of exp(far). */
static bool cover_sector(const struct cover *c, double first, double last, double far)
{
    const struct function *function = c->search->function;
    c->search->chart = logarithmic_chart(function);
    if (function->domain.unfolding.tail == 1)
        solve_tail(c->search);
    if (function->domain.unfolding.tail == 2)
        solve_quadratic_tail(c->search);
    struct box strip = {CMPLX(smaller(function->domain.unfolding.near, far - 1), first - c->margin),
                        CMPLX(far, last + c->margin)};
    return subdivide(c->search, strip, NULL, c->record_gaps);
}

/*
 * Counts in the half-plane right of b: in a half-disc, and if roots may lie beyond that, in three boxes round
 * it. The boxes' margin stops at Re z = left, and keeps clear of a second branch point.
 */
static bool cover_half_plane(const struct cover *c, double left)
{
    const struct domain *d = &c->search->function->domain;
    double complex b = d->cut.branch;
    double side = exp(d->unfolding.sector) / SECTOR_OVERLAP, reach = d->half_plane.reach;
    bool clean = cover_sector(c, -PI / 2, PI / 2, d->unfolding.sector);
    if (d->unfolding.sector >= log(reach))
        return clean;
    double margin = c->margin * smaller(side, c->search->function->span + 64 * exp(d->log_scale)) +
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
 * Counts in a box that does not hold b. If the cut crosses the box, the function is continued over the whole
 * box from each side of the cut in turn.
 */
static bool cover_unfolded(const struct cover *c, struct box box)
{
    const struct cut *cut = &c->search->function->domain.cut;
    if (box_is_empty(box))
        return true;
    if (!ray_meets(cut->branch, direction(cut->angle), box))
        return cover_flat(c, box, cut->angle + PI);
    /* The box is convex, so it lies within half a turn of the cut, which passes through it. */
    return cover_flat(c, box, cut->angle) && cover_flat(c, box, cut->angle + 2 * PI);
}

/* Counts in a disc round b, and in the four parts of the box outside a square that lies within that disc. */
static bool cover_branch_point(const struct cover *c, struct box box)
{
    const struct domain *d = &c->search->function->domain;
    double complex half = box_half(box);
    double side = smaller(smaller(creal(half), cimag(half)) / 3, exp(d->unfolding.horizon) / 3);
    /* Flat charts are better where roots crowd, so the disc is kept small. */
    side = smaller(side, 8 * exp(d->log_scale) + LEAST_SQUARE * side);
    side = smaller(side, exclusions_distance(c->exclusions, d->cut.branch) / 2);
    struct box square = box_around(d->cut.branch, side, side), rest[4];
    if (!box_meets(box, square) || side == 0)
        return cover_unfolded(c, box);
    box_without(box, square, rest);
    bool clean = cover_sector(c, d->cut.angle, d->cut.angle + 2 * PI, log(SECTOR_OVERLAP * side));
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

/* The sheet includes its two edges: a root on the cut is reported from the side that it belongs to. */
bool branch_point_on_sheet(struct search *search, struct root *root)
{
    double angle = search->function->domain.cut.angle,
           beyond = fabs(cimag(root->log_offset) - (angle + PI)) - PI;
    if (fabs(beyond) > 64 * (root->log_error + DBL_EPSILON))
        return beyond < 0;
    /*
     * An imaginary part of 1e-20 is lost in the angle arg(z − b). If the cut lies along an axis, the polished
     * z − b still has it, and its sign tells the side.
     */
    double complex along = direction(angle), offset = root_polished(search, *root).offset;
    double side = cimag(offset * conj(along)) * (cimag(root->log_offset) < angle + PI ? 1 : -1);
    return creal(along) * cimag(along) != 0 || side >= 0;
}

const struct domain_type branch_point_domain = {true, count_in_cells, branch_point_cover,
                                                branch_point_on_sheet, .knot = branch_point_knot};
