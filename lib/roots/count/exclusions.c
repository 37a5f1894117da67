#include "roots/count/exclusions.h"

/* of a singularity's reach: if it is nearer than this to the region, it is inside */
#define JUST_OUTSIDE 1e-3
#define SHORT_OF_EDGE 0.9 /* the box round an outside point covers at most this share of the way in */

void exclusions_find(struct exclusions *e, struct search *search, const struct shape *region)
{
    singularity_finder *find = search->function->domain.singularities;
    struct singularity found[MOST_SINGULARITIES];
    struct box near = box_widened(region->box, NEARBY * magnitude(box_half(region->box)));
    e->count = find ? find(search->function, near.lo, near.hi, found) : 0;
    if (e->count < 0)
        search_give_up(search, region->box, "the poles of a medium cannot all be found");
    for (int i = 0; i < e->count; i++) {
        double complex z = found[i].z, apart = z - box_nearest(region->box, z);
        double outside = larger(fabs(creal(apart)), fabs(cimag(apart))), reach = found[i].reach;
        if (!found[i].reason) { /* a branch point: exclude its cut too, which runs leftwards */
            e->box[i] =
                (struct box){CMPLX(creal(near.lo) - reach, cimag(z) - reach), z + CMPLX(reach, reach)};
            continue;
        }
        reach = outside > JUST_OUTSIDE * reach ? smaller(reach, SHORT_OF_EDGE * outside) : reach;
        e->box[i] = box_around(z, reach, reach);
        if (shape_meets(region, e->box[i]))
            search_give_up(search, e->box[i], found[i].reason);
    }
}

bool exclusions_remove(const struct exclusions *e, struct box box, struct box rest[4])
{
    for (int i = 0; i < e->count; i++)
        if (!box_is_empty(box_overlap(box, e->box[i]))) {
            box_without(box, e->box[i], rest);
            return true;
        }
    return false;
}

double exclusions_distance(const struct exclusions *e, double complex z)
{
    double nearest = INFINITY;
    for (int i = 0; i < e->count; i++)
        nearest = smaller(magnitude(box_nearest(e->box[i], z) - z), nearest);
    return nearest;
}
