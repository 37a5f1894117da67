/* A function that is analytic but for poles, and perhaps for one straight cut that we cannot see across. */
#include "roots/domain/domains.h"

#include "roots/count/subdivide.h"

/* A cut gets this share of the region's size, and of |branch|, as clearance: enough to beat rounding. */
#define CUT_CLEARANCE 1e-12
#define BRANCH_CLEARANCE 1e-10

/* Turned so that the cut runs left, three boxes cover all but a slit round it. */
static bool cover_round_cut(const struct cover *c, struct box box)
{
    const struct function *function = c->search->function;
    double complex turn = -direction(function->domain.cut.angle), half = box_half(box);
    double complex centre = (box_centre(box) - function->domain.cut.branch) * conj(turn);
    double along = fabs(creal(turn)), across = fabs(cimag(turn));
    struct box all = box_around(centre, along * creal(half) + across * cimag(half),
                                across * creal(half) + along * cimag(half));
    double slit = CUT_CLEARANCE * magnitude(half) + BRANCH_CLEARANCE * magnitude(function->domain.cut.branch);
    const struct box sides[] = {{CMPLX(-INFINITY, slit), CMPLX(slit, INFINITY)},
                                {CMPLX(-INFINITY, -INFINITY), CMPLX(slit, -slit)},
                                {CMPLX(slit, -INFINITY), CMPLX(INFINITY, INFINITY)}};
    bool clean = true;
    c->search->chart = (struct chart){
        .origin = function->domain.cut.branch, .turn = turn, .theta = function->domain.cut.angle + PI};
    for (size_t i = 0; i < COUNT(sides); i++)
        if (clean && box_meets(all, sides[i]))
            clean = subdivide(c->search, box_overlap(all, sides[i]), c->region, c->record_gaps);
    return clean;
}

static bool cover(const struct cover *c)
{
    const struct domain *d = &c->search->function->domain;
    if (c->region->kind == SHAPE_RIGHT_PART)
        return cover_right_part(c);
    if (c->region->kind == SHAPE_HALF_PLANE) {
        double margin = c->margin * 16 * exp(d->unit), reach = d->half_plane.reach;
        return cover_flat(c, (struct box){CMPLX(-margin, -reach), CMPLX(reach, reach)}, 0);
    }
    struct box box = cover_widened(c, c->region->box);
    return d->cut.exists && ray_meets(d->cut.branch, direction(d->cut.angle), box)
               ? cover_round_cut(c, box)
               : cover_flat(c, box, d->cut.angle + PI);
}

const struct domain_type plain_domain = {.count = count_in_cells, .cover = cover};
