/*
 * The domain of a function with two branch points of square roots, which may coincide. If the second cut
 * comes near the region, the region is divided into one part for each branch point. In each part, the other
 * branch point's cut is turned to point away, and both signs of its square root are searched.
 */
#include "roots/domain/domains.h"

#include "roots/domain/membership.h"
#include "roots/polish/polish.h"

#include <stdlib.h>

#define ON_CUT 1e-8 /* radians */
#define ASIDE 0.5   /* radians by which the second cut is turned, to polish a root on it */

struct part {
    struct shape shape;
    bool swapped; /* this is the second branch point's part, so the two change roles */
    double angle; /* of the other branch point's cut, while this part is searched */
};

/*
 * Whether sqrt(z − branch), at arg(z − branch) = theta, has the same sign with its cut turned to `angle` as
 * with the cut where it belongs.
 */
static bool is_own_sign(const struct cut *cut, double angle, double theta)
{
    return lrint((angle_near(theta, angle + PI) - angle_near(theta, cut->angle + PI)) / (2 * PI)) % 2 == 0;
}

/*
 * Whether a root lies in the part and on the sheets of both cuts, when the branch points coincide. The two
 * square roots then differ by a constant factor. Where they are opposite, a real function has roots on a cut,
 * so both sheets include their edges.
 */
static bool is_on_both_sheets(const struct domain *d, const struct part *part, const struct root *root)
{
    double theta = cimag(root->log_offset),
           widest = PI + 2 * root->error / magnitude(root->offset) + 16 * DBL_EPSILON;
    return root->order > 0 && shape_holds(&part->shape, root->z, 2 * root->error) &&
           fabs(theta - d->cut.angle - PI) <= widest &&
           fabs(remainder(theta + part->angle - d->cut.angle - d->second.angle - PI, 4 * PI)) <= widest;
}

/* Searches one part with one sign of the other square root, and adopts the roots on the true sheet. */
static void search_part(struct search *search, const struct part *part)
{
    const struct function *whole = search->function;
    const struct cut *other = part->swapped ? &whole->domain.cut : &whole->domain.second;
    struct function *function = whole->domain.recut(whole, part->swapped, part->angle);
    struct search own = search_delegate(search, function, 0);
    size_t known = search->root_count;
    bool *taken = calloc(known + 1, sizeof *taken),
         apart = whole->domain.cut.branch != whole->domain.second.branch;
    if (function && taken) {
        count_in_cells(&own, &part->shape);
        if (apart || part->angle == whole->domain.cut.angle)
            search_keep(&own, &part->shape, 1);
        /*
         * A root that two parts both find is matched within its error, and only polishing makes that
         * reliable.
         */
        for (struct root *r = own.roots; r != own.roots + own.root_count; r++)
            *r = root_polished(&own, *r);
    }
    for (struct root *r = own.roots; r != own.roots + own.root_count && function && taken; r++) {
        struct root root = part->swapped ? root_at(whole, r->z) : *r;
        double tilt = copysign(CUT_TILT, cimag(r->log_offset) - function->domain.cut.angle - PI);
        struct cut tilted = {true, other->branch, other->angle + tilt};
        root.log_offset = part->swapped ? log_near(root.offset, tilted.angle + PI) : root.log_offset;
        root.order = r->order;
        root.error = r->error;
        root.log_error = part->swapped ? r->error / magnitude(root.offset) : r->log_error;
        if (apart ? is_own_sign(&tilted, part->angle, carg(r->z - other->branch))
                  : is_on_both_sheets(&whole->domain, part, r))
            search_adopt(search, root, known, taken);
    }
    for (size_t i = 0; i < own.gap_count; i++)
        search_give_up(search, own.gaps[i].box, own.gaps[i].reason);
    search->out_of_memory |= !function || !taken;
    search_absorb(search, &own);
    function_free(function);
    free(taken);
}

/* The part of the box nearer to one branch point, with a cut for the other that points away from it. */
static struct part part_of(const struct domain *d, struct box box, bool swapped)
{
    double complex own = swapped ? d->second.branch : d->cut.branch,
                   other = swapped ? d->cut.branch : d->second.branch;
    double complex middle = d->cut.branch / 2 + d->second.branch / 2, away = other - own;
    bool across = fabs(creal(away)) >= fabs(cimag(away)), below = (across ? creal(away) : cimag(away)) > 0;
    struct box side = {CMPLX(-INFINITY, -INFINITY), CMPLX(INFINITY, INFINITY)};
    double far = below ? INFINITY : -INFINITY;
    *(below ? &side.hi : &side.lo) = across ? CMPLX(creal(middle), far) : CMPLX(far, cimag(middle));
    return (struct part){{SHAPE_BOX, box_overlap(box, side)},
                         swapped,
                         across ? (below ? 0 : -PI) : (below ? PI / 2 : -PI / 2)};
}

static bool cut_is_near(const struct cut *cut, struct box box, double share)
{
    return ray_meets(cut->branch, direction(cut->angle), box_widened(box, share * magnitude(box_half(box))));
}

/* In the half-plane both square roots are the principal ones, whatever the second cut says. */
static void count_in_half_plane(struct search *search, const struct shape *region)
{
    const struct function *whole = search->function;
    const struct domain *d = &whole->domain;
    struct function *function =
        d->recut(whole, false, d->cut.branch == d->second.branch ? d->cut.angle : -PI);
    search->out_of_memory |= !function;
    search->function = function ? function : whole;
    count_in_cells(search, region);
    search->function = whole;
    function_free(function);
}

static void count(struct search *search, const struct shape *region)
{
    const struct domain *d = &search->function->domain;
    bool one_point = d->cut.branch == d->second.branch;
    if (is_half_plane(region) && (one_point || d->second.angle != -PI)) {
        count_in_half_plane(search, region);
        return;
    }
    if (is_half_plane(region) || !cut_is_near(&d->second, region->box, NEARBY)) {
        count_in_cells(search, region);
        return;
    }
    for (int side = 0; side < 2 - one_point; side++) {
        struct part part = one_point ? (struct part){{SHAPE_BOX, region->box}, false, d->cut.angle}
                                     : part_of(d, region->box, side);
        const struct cut *other = side ? &d->cut : &d->second;
        struct box box = part.shape.box;
        for (int sign = 0; sign < 2 && box_holds(box, box.lo); sign++) {
            if (one_point || cut_is_near(other, box, 4 * CUT_TILT) ||
                is_own_sign(other, part.angle, carg(box_centre(box) - other->branch)))
                search_part(search, &part);
            part.angle += 2 * PI;
        }
    }
}

/*
 * With one branch point and two cuts, a function that is not real on a cut may still have a real root there.
 * So a root counts as on the sheet if it is within its error of it.
 */
static bool on_sheet(struct search *search, struct root *root)
{
    const struct domain *d = &search->function->domain;
    double beyond = fabs(cimag(root->log_offset) - (d->cut.angle + PI)) - PI;
    if (d->second.branch != d->cut.branch)
        return branch_point_on_sheet(search, root);
    return beyond <= 0 ||
           (beyond < NEAR_EDGE &&
            beyond * magnitude(root->offset) <= 2 * larger(root->error, root_polished(search, *root).error));
}

/*
 * The function jumps on the second cut, so a root there is polished with that cut turned one way or the
 * other.
 */
static void polish(const struct polishing *p, size_t i)
{
    const struct function *whole = p->search->function;
    const struct cut *first = &whole->domain.cut, *second = &whole->domain.second;
    double complex from = second->branch, along = direction(second->angle), guess = p->given[i].z;
    double near = ON_CUT * magnitude(guess - from);
    struct root *root = &p->roots[i];
    polish_root(p, i, whole, INFINITY);
    const struct root unpolished = *root;
    for (int side = 0;
         side < 2 && isnan(root->error) && magnitude(guess - ray_nearest(from, along, guess)) <= near;
         side++) {
        double angle = from == first->branch ? first->angle + 2 * PI * side : second->angle + side - ASIDE;
        struct function *turned = whole->domain.recut(whole, false, angle);
        p->search->out_of_memory |= !turned;
        polish_root(p, i, turned ? turned : whole, INFINITY);
        if (!(magnitude(root->z - guess) < near &&
              magnitude(root->z - ray_nearest(from, along, root->z)) <= root->error))
            *root = unpolished;
        function_free(turned);
    }
}

const struct domain_type two_square_roots_domain = {true,     count,  branch_point_cover,
                                                    on_sheet, polish, .knot = branch_point_knot};
