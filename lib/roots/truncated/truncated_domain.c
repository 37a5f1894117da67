#include "roots/truncated/truncated_domain.h"

#include "roots/contour/chain.h"
#include "roots/domain/domains.h"
#include "roots/matrix/nearest.h"
#include "roots/polish/polish.h"
#include "roots/truncated/converge.h"
#include "roots/truncated/recount.h"

#include <stdlib.h>

static bool is_in_region(const struct shape *region, const struct root *guess, const struct root *root)
{
    if (!region || magnitude(root->z - guess->z) <= 16 * (root->error + guess->error))
        return true;
    return is_half_plane(region) ? root_in_half_plane(root) : shape_holds(region, root->z, 2 * root->error);
}

/* How many simple roots of its factor a given root stands for. */
static size_t members_of(const struct function *function, const struct root *root)
{
    int members = root->order / copies_of(function, root);
    return members < 1 ? 1 : members > MOST_NEAREST ? MOST_NEAREST : (size_t)members;
}

/* The root that some converged members make together. Its error is NaN unless they coincide. */
static struct root joined(const struct function *function, const struct root *members, size_t count)
{
    struct root root = members[0];
    for (const struct root *m = members + 1; m < members + count; m++) {
        double apart = magnitude(m->z - root.z);
        root.error = apart <= 4 * (m->error + members->error) ? larger(root.error, m->error + apart) : NAN;
    }
    root.order = (int)count * copies_of(function, &root);
    return root;
}

/* Polishes all the given roots of one factor together, so that those of a cluster stay distinct. */
static void polish_factor(const struct polishing *p, int factor)
{
    const struct function *function = p->search->function;
    struct search members = {0};
    for (const struct root *g = p->given; g < p->given + p->count; g++)
        for (size_t n = g->factor == factor ? members_of(function, g) : 0; n > 0; n--)
            search_append(&members, *g);
    p->search->out_of_memory |= members.out_of_memory;
    struct convergence how = {factor, FIRST_FULL_LEVEL, function->type->truncation->tolerance(function),
                              NULL};
    converge_roots(p->search, &how, members.roots, members.root_count);
    for (size_t i = 0, next = 0; i < p->count && members.roots && !members.out_of_memory; i++)
        if (p->given[i].factor == factor) {
            size_t count = members_of(function, &p->given[i]);
            struct root root = joined(function, members.roots + next, count);
            next += count;
            if (!isnan(root.error) && is_in_region(p->region, &p->given[i], &root))
                p->roots[i] = root;
        }
    search_free(&members);
}

static bool repeats_any(const struct polishing *p, const struct root *root)
{
    for (const struct root *r = p->roots; r < p->roots + p->count; r++)
        if (r->factor == root->factor && roots_apart(r, root) <= r->log_error + root->log_error &&
            !isnan(r->error))
            return true;
    return false;
}

static void polish_all(const struct polishing *p)
{
    const struct function *function = p->search->function;
    for (size_t i = 0; i < p->count; i++) {
        size_t first = 0;
        while (p->given[first].factor != p->given[i].factor)
            first++;
        if (first == i && p->given[i].factor)
            polish_factor(p, p->given[i].factor);
    }
    for (size_t i = 0; i < p->count; i++)
        if (!p->given[i].factor) {
            struct root root = converge_root(p->search, p->given[i],
                                             function->type->truncation->tolerance(function), &(int){0});
            if (!isnan(root.error) && is_in_region(p->region, &p->given[i], &root) && !repeats_any(p, &root))
                p->roots[i] = root;
        }
}

void truncated_evaluate(const struct function *function, const struct chart *chart, size_t n,
                        const double complex *x, unsigned want, struct sample *out)
{
    const struct truncation *truncation = function->type->truncation;
    struct shape region = half_plane_of(function);
    for (size_t i = 0; i < n; i++)
        out[i] = (struct sample){1, 0, 0};
    for (int factor = 1, last = truncation->factors(function, &region); factor <= last; factor++) {
        struct determinant *made = truncation->size(function, factor, SCOUT_LEVEL, &region) <= MOST_ROWS
                                       ? truncation->make(function, factor, SCOUT_LEVEL, &region)
                                       : NULL;
        for (size_t i = 0; i < n; i++) {
            struct sample own = {NAN, NAN, 0};
            if (made)
                determinant_evaluate(&made->function, chart, 1, &x[i], want, &own);
            for (int copy = truncation->copies(function, factor); copy > 0; copy--)
                out[i] = (struct sample){out[i].f * own.f, out[i].df * own.f + out[i].f * own.df,
                                         out[i].scale + own.scale};
        }
        function_free(made ? &made->function : NULL);
    }
}

const struct domain_type truncated_domain = {
    .unfolds = true, .count = recount, .on_sheet = branch_point_on_sheet, .polish_all = polish_all};
