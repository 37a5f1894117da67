/*
 * The domain of a function that is analytic but for poles, and perhaps for one straight cut across which it
 * cannot be continued.
 */
#include "roots/domain/domains.h"

#include "roots/count/subdivide.h"

/* Contours keep away from the cut by these shares of the region's size and of |branch|, to beat rounding. */
#define CUT_CLEARANCE 1e-12
#define BRANCH_CLEARANCE 1e-10

/* In a chart turned so that the cut runs leftwards, three boxes cover all but a thin slit round the cut. */
static bool cover_round_cut(const struct cover *c, struct box box)
{
    const struct cut *cut = &c->search->function->domain.cut;
    double complex turn = -direction(cut->angle), half = box_half(box);
    double complex centre = (box_centre(box) - cut->branch) * conj(turn);
    double along = fabs(creal(turn)), across = fabs(cimag(turn));
    struct box all = box_around(centre, along * creal(half) + across * cimag(half),
                                across * creal(half) + along * cimag(half));
    double slit = CUT_CLEARANCE * magnitude(half) + BRANCH_CLEARANCE * magnitude(cut->branch);
    const struct box sides[] = {{CMPLX(-INFINITY, slit), CMPLX(slit, INFINITY)},
                                {CMPLX(-INFINITY, -INFINITY), CMPLX(slit, -slit)},
                                {CMPLX(slit, -INFINITY), CMPLX(INFINITY, INFINITY)}};
    bool clean = true;
    c->search->chart = (struct chart){.origin = cut->branch, .turn = turn, .theta = cut->angle + PI};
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
        double margin = c->margin * 16 * exp(d->log_scale), reach = d->half_plane.reach;
        return cover_flat(c, (struct box){CMPLX(-margin, -reach), CMPLX(reach, reach)}, 0);
    }
    struct box box = cover_widened(c, c->region->box);
    return d->cut.exists && ray_meets(d->cut.branch, direction(d->cut.angle), box)
               ? cover_round_cut(c, box)
               : cover_flat(c, box, d->cut.angle + PI);
}

const struct domain_type plain_domain = {.count = count_in_cells, .cover = cover};
