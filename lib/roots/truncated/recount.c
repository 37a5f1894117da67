#include "roots/truncated/recount.h"

#include "roots/contour/chain.h"
#include "roots/truncated/converge.h"
#include "roots/truncated/quick_count.h"

#include <stdlib.h>

/*
 * A root may lie in the region though it lies outside at the level that is counted. So the count is of a
 * region that is wider by a pad. The pad starts as FIRST_PAD of the distance over which the function changes,
 * and is kept at PAD_PER_SHIFT times what any root has yet to move.
 */
#define FIRST_PAD 0.1
#define PAD_PER_SHIFT 3

#define COUNTED_TO 1e-9 /* of that distance: how well the count places a root; converging does the rest */
#define MOST_COUNTS 6   /* levels at which one factor is counted */
#define MOST_FAILED_COUNTS 2

/* Why a region is left unresolved if its matrices would be too large. */
#define TOO_MANY_ROWS "the series needs a larger matrix than the limit"

struct tally {
    struct search *search;
    const struct shape *region;
    int factor;
    double pad;
    struct follower *known; /* the simple roots of the last level */
    size_t count, capacity;
};

static struct shape padded(const struct tally *t, double pad)
{
    if (t->region->kind == SHAPE_RIGHT_PART && pad > 0)
        return half_plane_from(t->search->function, creal(t->region->box.lo) - pad);
    return (struct shape){t->region->kind, box_widened(t->region->box, is_half_plane(t->region) ? 0 : pad)};
}

/* Whether a root lies within `pad` of the region, on the function's sheet or close to it. */
static bool is_near(const struct tally *t, const struct root *root, double pad)
{
    double beyond = fabs(cimag(root->log_offset));
    if (is_half_plane(t->region))
        return beyond < PI / 2 + NEAR_IN_LOG &&
               (t->region->kind == SHAPE_HALF_PLANE || creal(root->z) >= creal(t->region->box.lo) - pad);
    beyond = fabs(cimag(root->log_offset) - (t->search->function->domain.cut.angle + PI)) - PI;
    return shape_holds(t->region, root->z, pad) && beyond < NEAR_IN_LOG;
}

static void remember(struct tally *t, struct root root, int times)
{
    const struct function *function = t->search->function;
    double doubt = smaller(t->pad / PAD_PER_SHIFT / (magnitude(root.offset) + DBL_MIN), NEAR_IN_LOG) / 16;
    struct follower *known = grow(t->known, &t->capacity, t->count + (size_t)times + 1, sizeof *known);
    t->search->out_of_memory |= !known;
    t->known = known ? known : t->known;
    root.order = 1;
    for (int i = 0; i < times && known; i++)
        known[t->count++] = (struct follower){root, doubt + root_noise(function, &root), 0};
}

/*
 * Takes over the roots that an earlier count found for this factor, since they are about to be found again.
 */
static void take_earlier_roots(struct tally *t)
{
    struct search *search = t->search;
    size_t kept = 0;
    for (const struct root *r = search->roots; r < search->roots + search->root_count; r++)
        if (r->factor == t->factor && is_near(t, r, t->pad / 2))
            remember(t, *r, r->order / copies_of(search->function, r));
        else
            search->roots[kept++] = *r;
    search->root_count = kept;
}

static int orders_near(const struct tally *t, const struct search *part)
{
    int orders = 0;
    for (const struct root *r = part->roots; r < part->roots + part->root_count; r++)
        orders += is_near(t, r, t->pad) ? r->order : 0;
    return orders;
}

enum finding { AS_BEFORE, MORE_ROOTS, GAPS };

/* Counts at one level, and makes its roots the known ones. If `last`, its gaps become the search's. */
static enum finding count_level(struct tally *t, int level, bool last)
{
    struct search *search = t->search;
    const struct function *whole = search->function;
    struct shape region = padded(t, t->pad);
    struct determinant *made = whole->type->truncation->make(whole, t->factor, level, &region);
    search->out_of_memory |= !made;
    if (!made)
        return GAPS;
    struct search part = search_delegate(search, &made->function, 0);
    part.tolerance = COUNTED_TO * exp(whole->domain.log_scale) + 64 * DBL_EPSILON * whole->span;
    follow_roots(&part, made, t->known, t->count);
    append_followers(&part, t->known, t->count);
    int expected = orders_near(t, &part);
    if (!count_on_circle(&part, &region))
        made->function.domain.type->count(&part, &region);
    enum finding finding = part.gap_count ? GAPS : orders_near(t, &part) != expected ? MORE_ROOTS : AS_BEFORE;
    for (size_t i = 0; i < part.gap_count && last; i++)
        search_give_up(search, part.gaps[i].box, part.gaps[i].reason);
    t->count = 0;
    for (const struct root *r = part.roots; r < part.roots + part.root_count; r++)
        if (r->order > 0 && is_near(t, r, 2 * t->pad))
            remember(t, *r, r->order);
    search_absorb(search, &part);
    function_free(&made->function);
    return finding;
}

/*
 * Merges converged simple roots that coincide into multiple ones, with their copies. Returns how many are
 * left.
 */
static size_t merge_equal_roots(const struct function *function, struct root *roots, size_t count)
{
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        struct root root = roots[i], *same = roots;
        root.order = copies_of(function, &root);
        while (same < roots + kept && !(roots_apart(same, &root) <= 4 * root_noise(function, &root) &&
                                        !isnan(same->error + root.error)))
            same++;
        if (same == roots + kept) {
            roots[kept++] = root;
        } else {
            same->order += root.order;
            same->error = larger(same->error, root.error) + magnitude(same->z - root.z);
        }
    }
    return kept;
}

/* Adds the roots to the search, or a gap for each one that has not converged. */
static void deliver(const struct tally *t, struct root *roots, size_t count)
{
    count = merge_equal_roots(t->search->function, roots, count);
    for (const struct root *r = roots; r < roots + count; r++)
        if (isnan(r->error) && is_near(t, r, t->pad / 2))
            search_give_up(t->search, box_around(r->z, t->pad, t->pad),
                           "a root moves as more terms of the series are taken and does not settle");
        else if (is_near(t, r, t->pad / 2))
            search_append(t->search, *r);
}

/*
 * Converges the known roots, which are those of `level`, and delivers them. But if they move too far for the
 * pad, and this is not the `last` chance, widens it instead and returns false.
 */
static bool conclude(struct tally *t, int level, bool last)
{
    const struct function *function = t->search->function;
    struct root *roots = malloc((t->count + 1) * sizeof *roots);
    size_t count = 0;
    double shift = 0;
    t->search->out_of_memory |= !roots;
    for (size_t i = 0; i < t->count && roots; i++)
        if (is_near(t, &t->known[i].root, t->pad)) {
            t->known[count] = t->known[i];
            roots[count++] = t->known[i].root;
        }
    t->count = count;
    struct shape region = padded(t, t->pad);
    struct convergence how = {t->factor, level + 1, function->type->truncation->tolerance(function), &region};
    if (level != SCOUT_LEVEL)
        converge_roots(t->search, &how, roots, count);
    for (size_t i = 0; i < count; i++) {
        roots[i].factor = t->factor;
        shift = larger(magnitude(roots[i].z - t->known[i].root.z), shift);
        if (isnan(roots[i].error)) /* its gap belongs where the count saw it, wherever it has wandered to */
            roots[i] = (struct root){t->known[i].root.z,          1,   NAN,      t->known[i].root.offset,
                                     t->known[i].root.log_offset, NAN, t->factor};
    }
    bool sure = PAD_PER_SHIFT * shift <= t->pad || t->region->kind == SHAPE_HALF_PLANE;
    if (sure || last)
        deliver(t, roots, count);
    if (!sure && last)
        search_give_up(t->search, t->region->box, TOO_MANY_ROWS);
    t->pad = larger(PAD_PER_SHIFT * shift, t->pad);
    free(roots);
    return sure;
}

static bool fits(const struct tally *t, int level)
{
    const struct function *function = t->search->function;
    struct shape region = padded(t, t->pad);
    return level <= MOST_COUNTS &&
           function->type->truncation->size(function, t->factor, level, &region) <= MOST_ROWS_TO_COUNT;
}

static void count_factor(struct tally *t)
{
    struct search *search = t->search;
    if (!fits(t, search->scouting ? SCOUT_LEVEL : FIRST_FULL_LEVEL)) {
        search_give_up(search, t->region->box, TOO_MANY_ROWS);
        return;
    }
    take_earlier_roots(t);
    count_level(t, SCOUT_LEVEL, search->scouting);
    if (search->scouting) {
        conclude(t, SCOUT_LEVEL, true);
        return;
    }
    for (int level = FIRST_FULL_LEVEL, failures = 0; !search->out_of_memory; level++) {
        bool last = !fits(t, level + 1) || search_over_budget(search),
             give_up = last || failures + 1 == MOST_FAILED_COUNTS;
        enum finding finding = count_level(t, level, give_up);
        failures += finding == GAPS;
        last |= finding == GAPS && give_up;
        if (finding == MORE_ROOTS && last)
            search_give_up(search, t->region->box, "the count still changes with the number of terms");
        if ((finding == AS_BEFORE || last) && (conclude(t, level, last) || last))
            return;
    }
}

void recount(struct search *search, const struct shape *region)
{
    const struct function *function = search->function;
    struct tally tally = {search, region, .pad = FIRST_PAD * exp(function->domain.log_scale)};
    struct shape wide = padded(&tally, tally.pad);
    for (int factor = 1, last = function->type->truncation->factors(function, &wide); factor <= last;
         factor++) {
        struct tally own = tally;
        own.factor = factor;
        count_factor(&own);
        free(own.known);
    }
}
