#include "solve/solve.h"

#include "contour/chain.h"
#include "contour/circles.h"
#include "moments/contour_roots.h"
#include "moments/deflation.h"
#include "solve/divisor_poles.h"
#include "solve/gaps.h"
#include "solve/membership.h"
#include "solve/polish.h"

#include <stdlib.h>

void search_contours(struct search *search, const struct shape *contours, size_t count, struct shape *region,
                     const struct selection *selection)
{
    const struct shape *regions = region ? region : contours;
    for (size_t i = 0; i < count; i++)
        if (contours[i].kind == SHAPE_ELLIPSE)
            search_contour(search, &contours[i], is_guided_shape(region));
    count = region ? 1 : count;
    if (region && selection->farthest > 0 && (selection->near || is_guided_shape(region)))
        selection_grow(search, selection, region);
    else
        for (size_t i = 0; i < count; i++)
            search_with_divisors(search, &regions[i]);
    search_keep(search, regions, count);
    selection_keep(search, selection);
    gaps_merge(search);
}

static void search_round_poles(struct search *search, const struct shape *region)
{
    struct chain chain = {0};
    struct shape *contours =
        chain_list(&chain, search->function, region, 0) ? malloc((chain.count + 1) * sizeof *contours) : NULL;
    struct circle *circles = malloc((chain.count + 1) * sizeof *circles);
    search->out_of_memory |= !contours || !circles;
    if (contours && circles) {
        size_t count = circles_place(chain.z, chain.count, &search->function->cut, region, circles);
        for (size_t i = 0; i < chain.count; i++)
            search_declare_pole(search, (struct pole){chain.z[i], chain.order[i]});
        for (size_t i = 0; i < count; i++)
            contours[i] = disc(circles[i].centre, circles[i].radius);
        struct shape same = *region;
        search_contours(search, contours, count, &same, &(struct selection){0});
    }
    free(circles);
    free(contours);
    chain_free(&chain);
}

void search_all(struct search *search, const struct shape *region)
{
    search_round_poles(search, region);
    struct search polisher = {.function = search->function, .derivative_free = search->derivative_free};
    search_polish(&polisher, search->roots, search->root_count, region);
    search->evaluations += polisher.evaluations;
    search->out_of_memory |= polisher.out_of_memory;
    search_free(&polisher);

    size_t kept = 0;
    for (size_t i = 0; i < search->root_count; i++) {
        struct root root = search->roots[i];
        if (isnan(root.error))
            search_give_up(search, (struct box){root.z, root.z}, "polishing did not converge");
        else
            search->roots[kept++] = root;
    }
    search->root_count = kept;
}
