#include "roots/truncated/cluster.h"

#include "roots/matrix/nearest.h"
#include "roots/moments/deflation.h"
#include "roots/truncated/follow.h"

/* A cluster reaches this share of the contour's size, and no more than that of the distance to the branch
 * point. */
#define REACH 0.02
#define ASIDE 1e-3        /* of the reach: how far from the first member the others are looked for */
#define FIRST_TRY 8       /* members */
#define GAP 2             /* it goes on until the next root is this many times as far */
#define LINEAR_DOUBT 1e-3 /* of a member's distance */

/* Sets the members, as the linear problem places them. Returns how many. */
static int look_round(struct search *search, const struct root *first, double reach, struct follower *members)
{
    const struct determinant *function = (const struct determinant *)search->function;
    struct search local = {search->function, .chart = root_chart(search->function, first)};
    double unit = local.chart.logarithmic ? 1 : magnitude(first->offset);
    double complex x = root_coordinate(search->function, &local.chart, first) + I * (ASIDE * reach * unit),
                   steps[MOST_NEAREST];
    int most = function->size < MOST_NEAREST ? function->size : MOST_NEAREST, count = 0;
    struct pencil pencil;
    bool sound = pencil_at(&pencil, function, &local.chart, x, true);
    search->evaluations++;
    for (int tried = 0; sound && count == tried && tried < most;) {
        tried = (int)smaller(larger(FIRST_TRY, 3 * tried), most);
        sound = pencil_nearest(&pencil, &function->dense, tried, reach * unit, steps);
        for (count = 0; sound && count < tried && magnitude(steps[count]) < reach * unit;)
            count++;
    }
    pencil_free(&pencil);
    /* The last ones are left for another time if they may be only part of a cluster of their own. */
    while (sound && count > 1 && count < most && magnitude(steps[count]) < GAP * magnitude(steps[count - 1]))
        count--;
    for (int i = 0; i < count; i++)
        members[i] = (struct follower){root_from_chart(&local, (struct point){x + steps[i], 1, 0, 0}),
                                       LINEAR_DOUBT * magnitude(steps[i]) / unit, 0};
    return count;
}

static bool is_among(const struct root *root, const struct search *found)
{
    for (const struct root *r = found->roots; r < found->roots + found->root_count; r++)
        if (roots_apart(r, root) <= 4 * (r->log_error + root->log_error))
            return true;
    return false;
}

/* The members replace the known roots that they are, unless that would add nothing. */
static int replace_known(struct search *search, const struct search *found)
{
    int more = 0;
    size_t kept = 0;
    for (size_t i = 0; i < found->root_count; i++)
        more += found->roots[i].order;
    for (size_t i = 0; i < search->root_count; i++)
        more -= is_among(&search->roots[i], found) ? search->roots[i].order : 0;
    if (more <= 0)
        return 0;
    for (size_t i = 0; i < search->root_count; i++)
        if (!is_among(&search->roots[i], found))
            search->roots[kept++] = search->roots[i];
    search->root_count = kept;
    for (size_t i = 0; i < found->root_count; i++)
        search_append(search, found->roots[i]);
    gather_neighbours(search, search->neighbourhood, 0);
    return more;
}

int find_cluster(struct search *search, double complex x, double scale)
{
    const struct determinant *function = (const struct determinant *)search->function;
    struct follower members[MOST_NEAREST] = {{root_from_chart(search, (struct point){x, 1, 0, 0}), 1, 0}};
    struct search found = {.function = search->function};
    struct point first;
    follow_roots(search, function, members, 1);
    if (isnan(members->doubt) || !root_in_chart(search, &members->root, &first) ||
        !box_holds(search->neighbourhood, first.x))
        return 0;
    struct root root = members->root;
    double reach = REACH * smaller(search->chart.logarithmic ? scale : scale / magnitude(root.offset), 1);
    size_t count = (size_t)look_round(search, &root, reach, members);
    follow_roots(search, function, members, count);
    append_followers(&found, members, count);
    int more = replace_known(search, &found);
    search_absorb(search, &found);
    return more;
}
