#include "roots/contour/chain.h"

#include <stdlib.h>
#include <string.h>

/* A SHAPE_RIGHT_PART's box is this many half-heights wide, so that it ends past the rightmost root. */
#define WIDTH 1.25

bool chain_append(struct chain *chain, struct pole pole)
{
    size_t capacity = chain->capacity;
    double complex *z = grow(chain->z, &capacity, chain->count + 1, sizeof *z);
    chain->z = z ? z : chain->z;
    int *order = z ? grow(chain->order, &chain->capacity, chain->count + 1, sizeof *order) : NULL;
    if (!order)
        return false;
    chain->order = order;
    z[chain->count] = pole.z;
    order[chain->count++] = pole.order;
    return true;
}

/* The least and the greatest distance from z to a point of the box, measured along a unit direction. */
static void extent(struct box box, double complex z, double complex along, double *nearest, double *farthest)
{
    double middle = creal((box_centre(box) - z) * conj(along));
    double half = fabs(creal(along)) * creal(box_half(box)) + fabs(cimag(along)) * cimag(box_half(box));
    *nearest = middle - half;
    *farthest = middle + half;
}

bool chain_list(struct chain *chain, const struct function *function, const struct shape *region, int least)
{
    struct pole pole;
    for (int i = 0; i < MAX_POLES && function->type->pole && function->type->pole(function, i, &pole); i++) {
        if (!chain_append(chain, pole))
            return false;
        if (!function->type->endless_poles || i < 1 || i + 1 < least)
            continue;
        if (!region)
            break;
        double complex before = chain->z[chain->count - 2], step = pole.z - before;
        double nearest, farthest;
        extent(region->box, pole.z, step / magnitude(step), &nearest, &farthest);
        if (!(farthest > 0))
            break;
        if (nearest > 0 && chain->count == 3) { /* the chain has not reached the region: drop the oldest */
            memmove(chain->z, chain->z + 1, 2 * sizeof *chain->z);
            memmove(chain->order, chain->order + 1, 2 * sizeof *chain->order);
            chain->count--;
        }
    }
    return true;
}

void chain_free(struct chain *chain)
{
    free(chain->z);
    free(chain->order);
}

struct shape half_plane_of(const struct function *function)
{
    double reach = function->domain.half_plane.reach;
    return (struct shape){
        SHAPE_HALF_PLANE,
        {function->domain.cut.branch - I * reach, function->domain.cut.branch + CMPLX(reach, reach)}};
}

struct shape half_plane_from(const struct function *function, double left)
{
    double complex top = function->domain.half_plane.level(function, 0);
    double branch = creal(function->domain.cut.branch),
           size = larger(creal(top) - left, exp(function->domain.log_scale));
    if (!(left - branch > size / 4))
        return half_plane_of(function);
    return (struct shape){SHAPE_RIGHT_PART,
                          {CMPLX(left, cimag(top) - size), CMPLX(left + WIDTH * size, cimag(top) + size)}};
}
