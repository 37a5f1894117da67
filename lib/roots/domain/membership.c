#include "roots/domain/membership.h"

#include "roots/polish/polish.h"

#include <string.h>

struct root root_polished(struct search *search, struct root root)
{
    struct search polisher = search_delegate(search, search->function, 0);
    struct root exact = root;
    search_polish(&polisher, &exact, 1, NULL);
    search_absorb(search, &polisher);
    return isnan(exact.error) ? root : exact;
}

static bool on_sheet(struct search *search, struct root *root)
{
    return !search->function->domain.type->on_sheet || search->function->domain.type->on_sheet(search, root);
}

/* Whether Re z is above its error. Near the axis, only polishing finds how large that error really is. */
static bool is_right_of_axis(struct search *search, const struct root *root)
{
    if (creal(root->z) <= 4 * root->error)
        return false;
    if (creal(root->z) > NEAR_EDGE * magnitude(root->z))
        return true;
    struct root exact = root_polished(search, *root);
    return creal(exact.z) > exact.error;
}

bool root_belongs(struct search *search, struct root *root, const struct shape *region)
{
    if (search->function->domain.is_spurious && search->function->domain.is_spurious(search->function, root))
        return false;
    if (is_half_plane(region))
        return root_in_half_plane(root) &&
               (region->kind == SHAPE_HALF_PLANE || creal(root->z) >= creal(region->box.lo));
    if (search->function->domain.unfolding.right_half && !is_right_of_axis(search, root))
        return false;
    if (shape_holds(region, root->z, 2 * root->error))
        return on_sheet(search, root);
    /* A root may be on the edge and seem just outside. Only polishing finds how large its error really is. */
    if (!shape_holds(region, root->z, NEAR_EDGE * (magnitude(root->z) + search->function->span)))
        return false;
    struct root exact = root_polished(search, *root);
    return shape_holds(region, exact.z, 2 * exact.error) && on_sheet(search, root);
}

/*
 * A real function can have the same root on both sides of a cut. Only the copy with the larger arg(z −
 * branch) is reported; this says whether `root` is the other copy.
 */
static bool is_on_upper_side_too(const struct search *search, const struct root *root)
{
    const struct function *function = search->function;
    if (!unfolds(function) || cimag(root->log_offset) > function->domain.cut.angle + NEAR_EDGE)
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
