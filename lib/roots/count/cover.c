#include "roots/count/cover.h"

#include "roots/contour/fence.h"
#include "roots/count/subdivide.h"
#include "roots/moments/small_circles.h"

/*
 * Contours run a little outside the region, so that a root on its edge is inside them. If a count fails, the
 * trouble may lie in that margin, so a narrower one is tried. Only a failure with the last is reported.
 */
static const double margins[] = {WIDEST_MARGIN, 3.1e-4, 2.3e-8};

#define LEAST_MARGIN 1e-11  /* relative to |z| + span, so that the margin is not lost in rounding */
#define EDGE_ROUNDING 1e-13 /* the same for a SHAPE_RIGHT_PART, relative to Re z at its left edge */

/* If the branch point is remote, the roots crowd within this many times the function's `span` of z = 0. */
#define CROWD 16

#define MOST_DIVISORS 64
#define DIVISOR_MARGIN 1e-3 /* of the region's size: poles this far outside it are deflated too */
#define POLE_CIRCLE 1e-4    /* of the region's size: the radius of the first circle that tests for a pole */

struct box cover_widened(const struct cover *c, struct box box)
{
    const struct domain *d = &c->search->function->domain;
    double size = margin_base(box);
    double least = LEAST_MARGIN * (magnitude(box_centre(box)) + c->search->function->span) +
                   (size > 0 ? 0 : POINT_MARGIN);
    double apart = d->second.exists ? magnitude(d->second.branch - d->cut.branch) : 0;
    double room =
        apart > 0 ? larger(magnitude(box_nearest(box, d->second.branch) - d->second.branch), apart / 4) / 2
                  : INFINITY;
    box = box_widened(box, smaller(larger(2 * c->margin * size, least), room));
    return d->fence ? box_overlap(box, d->fence->cell) : box;
}

bool cover_flat(const struct cover *c, struct box box, double theta)
{
    const struct function *function = c->search->function;
    const struct shape *region = is_half_plane(c->region) ? NULL : c->region;
    struct box rest[4];
    if (exclusions_remove(c->exclusions, box, rest)) {
        bool clean = true;
        for (size_t i = 0; i < COUNT(rest); i++)
            clean = clean && (box_is_empty(rest[i]) || cover_flat(c, rest[i], theta));
        return clean;
    }
    double complex anchor = has_remote_branch(function) ? box_nearest(box, 0) : box_centre(box);
    c->search->chart = flat_chart(function, anchor, theta);
    double complex origin = c->search->chart.origin;
    /* The roots fill a tiny part of the box, so that part is searched first. */
    if (has_remote_branch(function) && origin == 0) {
        double size = CROWD * (function->span + exp(function->domain.log_scale));
        if (box_holds(box_around(0, size / 2, size / 2), anchor) && magnitude(box_half(box)) > CROWD * size &&
            !subdivide(c->search, box_overlap(box, box_around(0, size, size)), region, false) &&
            !c->record_gaps)
            return false;
    }
    return subdivide(c->search, (struct box){box.lo - origin, box.hi - origin}, region, c->record_gaps);
}

/* Roots may crowd just left of the edge, so the margin is no wider than their spacing. */
struct box right_part_box(const struct cover *c)
{
    double size = smaller(creal(box_half(c->region->box)), 64 * exp(c->search->function->domain.log_scale));
    return box_widened(c->region->box, c->margin * size + EDGE_ROUNDING * fabs(creal(c->region->box.lo)));
}

/* First the box where most roots are, and then all from its left edge on, as far as roots can lie. */
bool cover_right_part(const struct cover *c)
{
    const struct domain *d = &c->search->function->domain;
    double reach = d->half_plane.reach;
    struct box inner = right_part_box(c), far = {CMPLX(creal(inner.lo), cimag(d->cut.branch) - reach),
                                                 d->cut.branch + CMPLX(reach, reach)};
    return cover_flat(c, inner, 0) && cover_flat(c, box_union(inner, far), 0);
}

/* Covers the region with each margin in turn until one succeeds. Within a fence, only the last is tried. */
static void count_cells(struct search *search, const struct shape *region)
{
    const struct domain *d = &search->function->domain;
    if (search->function->why_unsolvable) {
        search_give_up(search, region->box, search->function->why_unsolvable);
        return;
    }
    struct exclusions exclusions;
    exclusions_find(&exclusions, search, region);
    for (size_t i = d->fence ? COUNT(margins) - 1 : 0; i < COUNT(margins); i++)
        if (d->type->cover(&(struct cover){search, region, margins[i], i + 1 == COUNT(margins), &exclusions}))
            break;
}

/*
 * Seen from a large contour, a pole cancels the roots that crowd round it, in every moment that we can
 * measure. So if the function lists what it divides by, we find the roots of each divisor, test each for a
 * pole of the function, and deflate those poles before counting.
 */
static void find_divisor_poles(struct search *search, const struct shape *region)
{
    const struct function *function = search->function;
    double size = magnitude(box_half(region->box));
    struct shape around = {SHAPE_BOX, box_widened(region->box, DIVISOR_MARGIN * size)};
    search->chart = flat_chart(function, 0, function->domain.cut.angle + PI);
    for (int i = 0; i < MOST_DIVISORS && function->type->divisor; i++) {
        struct function *divisor = function->type->divisor(function, i);
        if (!divisor)
            break;
        struct search part = search_delegate(search, divisor, 0);
        count_cells(&part, &around);
        for (const struct root *r = part.roots;
             r != part.roots + part.root_count && !search_exhausted(search); r++) {
            struct point pole = {r->z, -1, r->error, 0};
            gather_neighbours(search, (struct box){r->z, r->z}, DIVISOR_MARGIN * size);
            if (r->order > 0 && !coinciding(search, pole) &&
                isolate(search, &pole, (struct isolation){POLE_CIRCLE * size, true, 0}) && pole.order < 0)
                admit(search, pole);
        }
        search_absorb(search, &part);
        function_free(divisor);
    }
}

void count_in_cells(struct search *search, const struct shape *region)
{
    const struct domain *d = &search->function->domain;
    if (d->is_empty && !is_half_plane(region) &&
        d->is_empty(search->function, region->box.lo, region->box.hi))
        return;
    find_divisor_poles(search, region);
    count_cells(search, region);
}
