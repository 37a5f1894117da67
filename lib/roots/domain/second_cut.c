#include "roots/domain/second_cut.h"

#include "roots/count/divisor_poles.h"
#include "roots/domain/membership.h"

#include <stdlib.h>

#define NEARBY 0.1 /* of the region's size; more than any contour's margin */

struct part {
    struct shape shape;
    bool swapped; /* it is the second branch point's */
    double angle; /* of the other's cut, while it is searched */
};

/* Whether the square root about a branch point has the sign at z that its own cut gives it. */
static bool is_own_sign(const struct cut *cut, double angle, double theta)
{
    return lrint((angle_near(theta, angle + PI) - angle_near(theta, cut->angle + PI)) / (2 * PI)) % 2 == 0;
}

/*
 * With one branch point, the second square root is the first one turned. Where the two are opposite, the
 * roots are those of waves that pass without reflection, which lie on a cut. So both sheets are closed.
 */
static bool is_on_both_sheets(const struct function *whole, const struct part *part, const struct root *root)
{
    double theta = cimag(root->log_offset),
           widest = PI + 2 * root->error / magnitude(root->offset) + 16 * DBL_EPSILON;
    return root->order > 0 && shape_holds(&part->shape, root->z, 2 * root->error) &&
           fabs(theta - whole->cut.angle - PI) <= widest &&
           fabs(remainder(theta + part->angle - whole->cut.angle - whole->second.angle - PI, 4 * PI)) <=
               widest;
}

static void search_part(struct search *search, const struct part *part)
{
    const struct function *whole = search->function;
    const struct cut *other = part->swapped ? &whole->cut : &whole->second;
    struct function *function = whole->type->recut(whole, part->swapped, part->angle);
    struct search own = {.function = function, .derivative_free = search->derivative_free};
    size_t known = search->root_count;
    bool *taken = calloc(known + 1, sizeof *taken), apart = whole->cut.branch != whole->second.branch;
    if (function && taken) {
        search_with_divisors(&own, &part->shape);
        if (apart || part->angle == whole->cut.angle)
            search_keep(&own, &part->shape, 1);
        /* A root that two parts both find is recognised by its error, which only polishing makes true. */
        for (struct root *r = own.roots; r != own.roots + own.root_count; r++)
            *r = root_polished(&own, *r);
    }
    for (struct root *r = own.roots; r != own.roots + own.root_count && taken; r++) {
        struct root root = part->swapped ? root_at(whole, r->z) : *r;
        double tilt = copysign(CUT_TILT, cimag(r->log_offset) - function->cut.angle - PI);
        struct cut tilted = {true, other->branch, other->angle + tilt};
        root.log_offset = part->swapped ? log_near(root.offset, tilted.angle + PI) : root.log_offset;
        root.order = r->order;
        root.error = r->error;
        root.log_error = part->swapped ? r->error / magnitude(root.offset) : r->log_error;
        if (apart ? is_own_sign(&tilted, part->angle, carg(r->z - other->branch))
                  : is_on_both_sheets(whole, part, r))
            search_adopt(search, root, known, taken);
    }
    for (size_t i = 0; i < own.gap_count; i++)
        search_give_up(search, own.gaps[i].box, own.gaps[i].reason);
    search->evaluations += own.evaluations;
    search->out_of_memory |= own.out_of_memory || !function || !taken;
    search_free(&own);
    function_free(function);
    free(taken);
}

/*
 * The side of the box that is nearer to one branch point, and a cut for the other that points away from it.
 */
static struct part part_of(const struct function *f, struct box box, bool swapped)
{
    double complex own = swapped ? f->second.branch : f->cut.branch,
                   other = swapped ? f->cut.branch : f->second.branch;
    double complex middle = f->cut.branch / 2 + f->second.branch / 2, away = other - own;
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

/* Guided fields decay on both sides, whatever the second cut says. */
static void search_guided(struct search *search, const struct shape *region)
{
    const struct function *whole = search->function;
    struct function *function =
        whole->type->recut(whole, false, whole->cut.branch == whole->second.branch ? whole->cut.angle : -PI);
    search->out_of_memory |= !function;
    search->function = function ? function : whole;
    search_with_divisors(search, region);
    search->function = whole;
    function_free(function);
}

void search_whole(struct search *search, const struct shape *region)
{
    const struct function *f = search->function;
    if (f->type->search) {
        f->type->search(search, region);
        return;
    }
    bool one_point = f->cut.branch == f->second.branch;
    if (f->second.exists && is_guided_shape(region) && (one_point || f->second.angle != -PI)) {
        search_guided(search, region);
        return;
    }
    if (!f->second.exists || is_guided_shape(region) || !cut_is_near(&f->second, region->box, NEARBY)) {
        search_with_divisors(search, region);
        return;
    }
    for (int side = 0; side < 2 - one_point; side++) {
        struct part part = one_point ? (struct part){{SHAPE_BOX, region->box}, false, f->cut.angle}
                                     : part_of(f, region->box, side);
        const struct cut *other = side ? &f->cut : &f->second;
        struct box box = part.shape.box;
        for (int sign = 0; sign < 2 && box_holds(box, box.lo); sign++) {
            if (one_point || cut_is_near(other, box, 4 * CUT_TILT) ||
                is_own_sign(other, part.angle, carg(box_centre(box) - other->branch)))
                search_part(search, &part);
            part.angle += 2 * PI;
        }
    }
}
