/* The whole pipeline in one call: poles, circles, the closing count, and polishing. */
#include "contour/chain.h"
#include "contour/place.h"
#include "solve/known.h"

#include <stdlib.h>

static void search_circles(struct search *search, const struct shape *region)
{
    const struct function *function = search->function;
    bool guided = region->kind == SHAPE_GUIDED;
    struct chain chain = {0};
    search->out_of_memory |= !chain_list(&chain, function, region, 0);
    for (size_t i = 0; i < chain.count; i++)
        search_declare_pole(search, (struct pole){chain.z[i], chain.order[i]});
    for (size_t i = 0; i < chain.count && chain.count > 1; i++) {
        struct circle c = circle_for_pole(chain.z, chain.count, i);
        if (circle_serves(c, region) &&
            (!function->has_branch || circle_trim(&c, function->branch, guided ? -PI : function->cut)))
            search_contour(search, &(struct shape){SHAPE_ELLIPSE, box_around(c.centre, c.radius, c.radius)},
                           guided);
    }
    chain_free(&chain);
}

void search_all(struct search *search, const struct shape *region)
{
    search_circles(search, region);
    search_region(search, region);
    search_keep(search, region, 1);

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
