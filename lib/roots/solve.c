#include "roots/solve.h"

#include "roots/contour/chain.h"
#include "roots/contour/circles.h"
#include "roots/count/gaps.h"
#include "roots/domain/membership.h"
#include "roots/moments/contour_roots.h"
#include "roots/moments/deflation.h"
#include "roots/moments/seeds.h"
#include "roots/polish/polish.h"
#include "roots/truncated/truncation.h"

#include <stdlib.h>

/*
 * If there are no poles to put circles round, the circles go at levels: the points at which half_plane.level
 * expects roots. Each circle is meant to hold this many.
 */
#define ROOTS_PER_LEVEL 2

#define FEW_CIRCLES 8 /* among no more, the closing count's own moments find what the seeds miss */

#define FIRST_LEVEL 0.75 /* in levels: the first circle is centred a little short of its second root */

/*
 * Searches each of the contours that is an ellipse. In the half-plane, Newton's method from seeds finds most
 * roots more cheaply than quadrature, which is used only where the seeds fail, in one of many circles. Even
 * then it skips a circle that reaches past the half-plane's left edge: the closing count runs along that
 * edge, and finds those roots.
 */
static void search_ellipses(struct search *search, const struct shape *contours, size_t count,
                            bool in_half_plane)
{
    bool seeded = in_half_plane && !search->derivative_free && !search->function->why_unsolvable;
    for (size_t first = 0, n; first < count; first += n ? n : 1) {
        bool served[SEEDED_CIRCLES] = {false};
        for (n = 0; n < SEEDED_CIRCLES && first + n < count && contours[first + n].kind == SHAPE_ELLIPSE;)
            n++;
        if (seeded && n > 0 && !search_exhausted(search))
            search_from_seeds(search, contours + first, n, served);
        for (size_t i = 0; i < n; i++)
            if (!seeded || (!served[i] && count > FEW_CIRCLES &&
                            creal(contours[first + i].box.lo) > creal(search->function->domain.cut.branch)))
                search_contour(search, &contours[first + i], in_half_plane);
    }
}

/* Algorithm 1's circles round a chain of poles, as contours. The caller frees them. */
static struct shape *circles_round(struct search *search, const struct chain *chain,
                                   const struct shape *region, size_t *count)
{
    struct shape *contours = malloc((chain->count + 1) * sizeof *contours);
    struct circle *circles = malloc((chain->count + 1) * sizeof *circles);
    search->out_of_memory |= !contours || !circles;
    const struct cut *cut = &search->function->domain.cut;
    *count = contours && circles ? circles_place(chain->z, chain->count, cut, region, circles) : 0;
    for (size_t i = 0; i < *count; i++)
        contours[i] = disc(circles[i].centre, circles[i].radius);
    free(circles);
    return contours;
}

static void search_round_levels(struct search *search, const struct shape *region)
{
    const struct function *function = search->function;
    struct chain chain = {0};
    double left = creal(region->kind == SHAPE_HALF_PLANE ? function->domain.cut.branch : region->box.lo);
    for (int i = 0; i < MAX_POLES && !search->out_of_memory; i++) {
        double complex level =
            function->domain.half_plane.level(function, ROOTS_PER_LEVEL * (i + FIRST_LEVEL));
        if (!(creal(level) > left))
            break;
        search->out_of_memory |= !chain_append(&chain, (struct pole){level, 1});
    }
    size_t count;
    struct shape *contours = circles_round(search, &chain, region, &count);
    search_ellipses(search, contours, count, true);
    free(contours);
    chain_free(&chain);
}

static bool has_ellipse(const struct shape *contours, size_t count)
{
    while (count > 0 && contours[count - 1].kind != SHAPE_ELLIPSE)
        count--;
    return count > 0;
}

void search_contours(struct search *search, const struct shape *contours, size_t count, struct shape *region,
                     const struct selection *selection)
{
    const struct shape *regions = region ? region : contours;
    bool by_circles =
        !is_truncated(search->function); /* such a function's roots must be sought factor by factor */
    if (by_circles)
        search_ellipses(search, contours, count, is_half_plane(region));
    if (by_circles && is_half_plane(region) && !selection->count && !has_ellipse(contours, count))
        search_round_levels(search, region);
    count = region ? 1 : count;
    if (region && selection->farthest > 0 && (selection->near || is_half_plane(region)))
        selection_grow(search, selection, region);
    else
        for (size_t i = 0; i < count; i++)
            search->function->domain.type->count(search, &regions[i]);
    search_keep(search, regions, count);
    selection_keep(search, selection);
    gaps_merge(search);
}

static void search_round_poles(struct search *search, struct shape *region, const struct selection *selection)
{
    struct chain chain = {0};
    size_t count;
    search->out_of_memory |= !chain_list(&chain, search->function, region, 0);
    for (size_t i = 0; i < chain.count; i++)
        search_declare_pole(search, (struct pole){chain.z[i], chain.order[i]});
    struct shape *contours = circles_round(search, &chain, region, &count);
    if (!search->out_of_memory)
        search_contours(search, contours, count, region, selection);
    free(contours);
    chain_free(&chain);
}

void search_selected(struct search *search, struct shape *region, const struct selection *selection)
{
    search_round_poles(search, region, selection);
    struct search polisher = search_delegate(search, search->function, 0);
    search_polish(&polisher, search->roots, search->root_count, region);
    search_absorb(search, &polisher);

    size_t kept = 0;
    for (size_t i = 0; i < search->root_count; i++) {
        struct root root = search->roots[i];
        if (isnan(root.error))
            search_give_up(search, (struct box){root.z, root.z},
                           reason_or_shortfall(search->function, "polishing did not converge"));
        else
            search->roots[kept++] = root;
    }
    search->root_count = kept;
}

void search_all(struct search *search, const struct shape *region)
{
    struct shape same = *region;
    search_selected(search, &same, &(struct selection){0});
}
