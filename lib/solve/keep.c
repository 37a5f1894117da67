/* Turns what a search has found into the answer: the region's own roots, and its gaps tidied. */
#include "solve/known.h"

#include <stdlib.h>

/* Gaps that touch are joined unless the joint box would be this many times their area. */
#define JOIN_WASTE 1.5
#define MOST_GAPS 256 /* beyond this, whatever touches is joined */

#define NEAR_EDGE 1e-5 /* relative: more than the error of the noisiest root that can be confirmed at all */

/* By a search of its own, so that this one's roots are not deflated. Unchanged if that fails. */
static struct root polished(struct search *search, struct root root)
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
    double beyond = fabs(cimag(root->log_offset) - (function->cut + PI)) - PI;
    if (!function->unfolds || fabs(beyond) > 64 * (root->log_error + DBL_EPSILON))
        return !function->unfolds || beyond < 0;
    /* A loss of 1e-20 is lost in theta but not in the offset, once polished, if the cut lies along an axis.
     */
    struct root exact = polished(search, *root);
    double complex along = direction(function->cut);
    double side = cimag(exact.offset * conj(along)) * (cimag(root->log_offset) < function->cut + PI ? 1 : -1);
    return creal(along) * cimag(along) != 0 || side >= 0;
}

static bool belongs(struct search *search, struct root *root, const struct shape *region)
{
    if (region->kind == SHAPE_GUIDED)
        return root_is_guided(root);
    if (search->function->right_half && creal(root->z) <= 4 * root->error)
        return false;
    if (shape_holds(region, root->z, 2 * root->error))
        return on_sheet(search, root);
    /* A root may be on the edge and seem just outside. Only polishing finds how large its error really is. */
    if (!shape_holds(region, root->z, NEAR_EDGE * (magnitude(root->z) + search->function->span)))
        return false;
    struct root exact = polished(search, *root);
    return shape_holds(region, exact.z, 2 * exact.error) && on_sheet(search, root);
}

static double area(struct box box, double unit)
{
    return creal(box_half(box)) / unit * (cimag(box_half(box)) / unit);
}

static bool join_pass(struct search *search, double waste)
{
    bool joined = false;
    for (size_t i = 0; i < search->gap_count; i++)
        for (size_t j = i + 1; j < search->gap_count; j++) {
            struct gap *a = &search->gaps[i], *b = &search->gaps[j];
            if (!box_meets(a->box, b->box))
                continue;
            struct box both = box_union(a->box, b->box);
            double unit = magnitude(box_half(both)) + DBL_MIN;
            if (area(both, unit) > waste * (area(a->box, unit) + area(b->box, unit)))
                continue;
            a->box = both;
            *b = search->gaps[--search->gap_count];
            j--;
            joined = true;
        }
    return joined;
}

void search_keep(struct search *search, const struct shape *regions, size_t count)
{
    size_t kept = 0;
    for (size_t i = 0; i < search->root_count; i++) {
        struct root root = search->roots[i];
        bool wanted = false;
        for (size_t r = 0; r < count && root.order > 0 && !wanted; r++)
            wanted = belongs(search, &root, &regions[r]);
        if (wanted)
            search->roots[kept++] = root;
    }
    search->root_count = kept;
    while (join_pass(search, search->gap_count > MOST_GAPS ? INFINITY : JOIN_WASTE))
        continue;
}

int root_compare(const struct root *a, const struct root *b, bool falling)
{
    /* Real parts that differ only by rounding, as in a conjugate pair, are equal. */
    double apart = creal(a->z) - creal(b->z), blur = a->error + b->error;
    if (!(fabs(apart) > blur)) {
        double above = cimag(a->z) - cimag(b->z);
        if (fabs(above) > blur)
            return above > 0 ? 1 : -1;
        apart = apart != 0 ? apart : creal(a->log_offset) - creal(b->log_offset);
    }
    return ((apart > 0) - (apart < 0)) * (falling ? -1 : 1);
}

static int by_rising(const void *a, const void *b)
{
    return root_compare(a, b, false);
}

static int by_falling(const void *a, const void *b)
{
    return root_compare(a, b, true);
}

void roots_sort(struct root *roots, size_t count, bool falling)
{
    if (count > 1)
        qsort(roots, count, sizeof *roots, falling ? by_falling : by_rising);
}
