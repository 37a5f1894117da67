#include "roots/domain/membership.h"

#include "roots/polish/polish.h"

#include <string.h>

#define NEAR_EDGE 1e-5 /* relative: more than the error of the noisiest root that can be confirmed at all */

struct root root_polished(struct search *search, struct root root)
{
    struct search polisher = {.function = search->function, .derivative_free = search->derivative_free};
    struct root exact = root;
    search_polish(&polisher, &exact, 1, NULL);
    search->evaluations += polisher.evaluations;
    search_free(&polisher);
    return isnan(exact.error) ? root : exact;
}

/* The sheet is closed: a root on the cut is reported from the side it belongs to. */
static bool on_sheet(struct search *search, struct root *root)
{
    const struct function *function = search->function;
    double beyond = fabs(cimag(root->log_offset) - (function->cut.angle + PI)) - PI;
    /* A slab whose sides have one branch point and two cuts has real roots where its relation is not real. */
    if (function->second.exists && function->second.branch == function->cut.branch)
        return beyond <= 0 ||
               (beyond < NEAR_EDGE && beyond * magnitude(root->offset) <=
                                          2 * larger(root->error, root_polished(search, *root).error));
    if (!function->unfolding || fabs(beyond) > 64 * (root->log_error + DBL_EPSILON))
        return !function->unfolding || beyond < 0;
    /*
     * A loss of 1e-20 is lost in theta but not in the offset, once polished, if the cut lies along an axis.
     */
    struct root exact = root_polished(search, *root);
    double complex along = direction(function->cut.angle);
    double side =
        cimag(exact.offset * conj(along)) * (cimag(root->log_offset) < function->cut.angle + PI ? 1 : -1);
    return creal(along) * cimag(along) != 0 || side >= 0;
}

bool root_belongs(struct search *search, struct root *root, const struct shape *region)
{
    if (search->function->type->is_spurious && search->function->type->is_spurious(search->function, root))
        return false;
    if (is_guided_shape(region))
        return root_is_guided(root) &&
               (region->kind == SHAPE_GUIDED || creal(root->z) >= creal(region->box.lo));
    if (search->function->unfolding && search->function->unfolding->right_half &&
        creal(root->z) <= 4 * root->error)
        return false;
    if (shape_holds(region, root->z, 2 * root->error))
        return on_sheet(search, root);
    /* A root may be on the edge and seem just outside. Only polishing finds how large its error really is. */
    if (!shape_holds(region, root->z, NEAR_EDGE * (magnitude(root->z) + search->function->span)))
        return false;
    struct root exact = root_polished(search, *root);
    return shape_holds(region, exact.z, 2 * exact.error) && on_sheet(search, root);
}

/* A lossless slab can have one root on both sides of a cut. The side of larger theta is the one reported. */
static bool is_on_upper_side_too(const struct search *search, const struct root *root)
{
    const struct function *function = search->function;
    if (!function->unfolding || cimag(root->log_offset) > function->cut.angle + NEAR_EDGE)
        return false;
    for (const struct root *r = search->roots; r != search->roots + search->root_count; r++)
        if (magnitude(r->log_offset - root->log_offset - 2 * PI * I) < NEAR_EDGE &&
            magnitude(r->z - root->z) <= 2 * (r->error + root->error))
            return true;
    return false;
}

void search_keep(struct search *search, const struct shape *regions, size_t count)
{
    size_t kept = 0;
    for (size_t i = 0; i < search->root_count; i++) {
        struct root root = search->roots[i];
        bool wanted = false;
        for (size_t r = 0; r < count && root.order > 0 && !wanted; r++)
            wanted = root_belongs(search, &root, &regions[r]);
        if (wanted)
            search->roots[kept++] = root;
    }
    search->root_count = kept;
    for (size_t i = kept; i-- > 0;)
        if (is_on_upper_side_too(search, &search->roots[i]))
            memmove(search->roots + i, search->roots + i + 1,
                    (--search->root_count - i) * sizeof *search->roots);
}
